package io.centralitystream.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts the markup, the styles, the scripts and the data into one file. Its content security policy
 * admits exactly those styles and scripts, and no request.
 */
final class Page {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
  private static final List<String> SCRIPTS =
      List.of(
          "data.js",
          "format.js",
          "widgets.js",
          "charts.js",
          "summary.js",
          "leaders.js",
          "movers.js",
          "layout.js",
          "network.js",
          "table.js",
          "detail.js",
          "work.js",
          "main.js");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

  private Page() {}

  static byte[] render(Findings.Content content) throws IOException {
    String style = resource("report.css");
    String library =
        "/*\n" + resource(ECHARTS + "NOTICE") + "*/\n" + resource(ECHARTS + "dist/echarts.min.js");
    StringBuilder script = new StringBuilder("'use strict';\n");
    for (String name : SCRIPTS) {
      script.append(resource(name));
    }
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s %s"
            .formatted(hash(style), hash(library), hash(script.toString()));
    // Only a "<" could end the data's element, and JSON has it in strings only.
    String data = new ObjectMapper().writeValueAsString(content).replace("<", "\\u003c");
    Map<String, CharSequence> parts =
        Map.of(
            "policy", policy, "style", style, "library", library, "script", script, "data", data);
    return PLACEHOLDER
        .matcher(resource("report.html"))
        .replaceAll(name -> Matcher.quoteReplacement(String.valueOf(parts.get(name.group(1)))))
        .getBytes(UTF_8);
  }

  /** With the line ends that a browser makes before it takes the hash. */
  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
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
