package io.centralitystream.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Puts the markup, the styles, the scripts and the data into one file. Its content security policy
 * admits exactly those styles and scripts, and no request.
 *
 * <p>Its parts are the names of resources, from this package. The markup follows head.html.
 */
@Internal
public record ReportPage(String markup, List<String> styles, List<String> scripts) {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
  static final ReportPage OF_RUN =
      new ReportPage(
          "report.html",
          List.of("report.css"),
          List.of(
              "format.js",
              "data.js",
              "widgets.js",
              "charts.js",
              "scrubber.js",
              "colours.js",
              "category.js",
              "summary.js",
              "leaders.js",
              "movers.js",
              "edges.js",
              "layout.js",
              "network.js",
              "map/geometry.js",
              "map/colouring.js",
              "map/painter.js",
              "map/camera.js",
              "map/gestures.js",
              "map/map.js",
              "table.js",
              "detail.js",
              "work.js",
              "main.js"));

  /** The scripts find the content as JSON. */
  public byte[] render(Object content) throws IOException {
    Blank blank = prepare(content.getClass());
    return blank.render(Map.of("data", blank.json(content)));
  }

  /** All of a page but its content. */
  record Blank(String[] markupAndNames, Map<String, byte[]> parts, ObjectMapper mapper) {
    byte[] render(Map<String, byte[]> content) {
      ByteArrayOutputStream page = new ByteArrayOutputStream();
      for (int i = 0; i < markupAndNames.length; i++) {
        String piece = markupAndNames[i];
        page.writeBytes(
            i % 2 == 0
                ? piece.getBytes(UTF_8)
                : requireNonNull(content.getOrDefault(piece, parts.get(piece))));
      }
      return page.toByteArray();
    }

    /** Only a "<" could end the data's element, and JSON has it in strings only. */
    byte[] json(@Nullable Object content) throws IOException {
      byte[] json = mapper.writeValueAsBytes(content);
      // Latin-1 passes each byte of the UTF-8 through as it is.
      return new String(json, ISO_8859_1).replace("<", "\\u003c").getBytes(ISO_8859_1);
    }
  }

  Blank prepare(Class<?> content) throws IOException {
    String style = joined(styles);
    String library =
        "/*\n" + resource(ECHARTS + "NOTICE") + "*/\n" + resource(ECHARTS + "dist/echarts.min.js");
    String script = "'use strict';\n" + joined(scripts);
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s %s"
            .formatted(hash(style), hash(library), hash(script));
    Map<String, byte[]> parts =
        Map.of(
            "policy", policy.getBytes(UTF_8),
            "style", style.getBytes(UTF_8),
            "library", library.getBytes(UTF_8),
            "script", script.getBytes(UTF_8));
    ObjectMapper mapper = new ObjectMapper();
    mapper.writerFor(content); // Builds the serializers, which the mapper keeps.
    return new Blank(joined(List.of("head.html", markup)).split("\\{\\{|}}"), parts, mapper);
  }

  private static String joined(List<String> names) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String name : names) {
      text.append(resource(name));
    }
    return text.toString();
  }

  /** With the line ends that a browser makes before it takes the hash. */
  private static String resource(String name) throws IOException {
    try (InputStream in = ReportPage.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("the job's jar lacks " + name + "; build it again");
      }
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
