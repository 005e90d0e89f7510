package io.centralitystream.integration;

import static io.centralitystream.integration.FlinkCluster.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.centralitystream.cli.Main;
import io.centralitystream.kafka.Topic;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.postgres.Database;
import io.centralitystream.records.Health;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.ParseResult;

/** Holds conf/ and k8s/ against the operator's CRD, Flink's options and the job's own parser. */
class DeploymentFilesTest {
  private static final YAMLMapper YAML = new YAMLMapper();
  private static final String MANIFEST = "k8s/flink-deployment.yaml";
  static final String CRD = "/META-INF/fabric8/flinkdeployments.flink.apache.org-v1.yml";

  @Test
  void theManifestFitsTheCrdAndAMisspeltOneDoesNot() throws IOException {
    JsonNode crd = YAML.readTree(getClass().getResource(CRD));
    JsonNode rules = crd.at("/spec/versions/0/schema/openAPIV3Schema/properties/spec");
    forbidUnknownFields(rules);
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_4).getSchema(rules);
    JsonNode manifest = read(MANIFEST);

    assertThat(manifest.get("kind")).isEqualTo(crd.at("/spec/names/kind"));
    assertThat(manifest.get("apiVersion").asText())
        .isEqualTo(crd.at("/spec/group").asText() + "/" + crd.at("/spec/versions/0/name").asText());
    assertThat(schema.validate(manifest.get("spec"))).isEmpty();
    ((ObjectNode) manifest.at("/spec/podTemplate/spec/securityContext")).put("runAsUsr", 1);
    assertThat(schema.validate(manifest.get("spec"))).hasSize(1);
  }

  @Test
  void theManifestRunsTheJarOfTheImageWithArgumentsThatParse() throws IOException {
    JsonNode spec = read(MANIFEST).get("spec");
    List<String> arguments = new ArrayList<>();
    spec.at("/job/args").forEach(argument -> arguments.add(argument.asText()));
    assertParses(arguments);
    assertThat(spec.at("/job/entryClass").asText()).isEqualTo(Main.class.getName());
    assertThat(Files.readString(ROOT.resolve("k8s/Dockerfile")))
        .contains("FROM flink:" + Configuration.class.getPackage().getImplementationVersion())
        .contains(
            "COPY %s %s"
                .formatted(
                    ROOT.relativize(FlinkCluster.JAR),
                    spec.at("/job/jarURI").asText().replace("local://", "")))
        .contains("USER " + spec.at("/podTemplate/spec/securityContext/runAsUser").asInt());
  }

  @Test
  void theAlertsNameTheJobsMetricsAndTheManualHasTheFirst() throws IOException {
    List<String> rules = read("k8s/alerts.yaml").findValuesAsText("expr");
    String prefix = "(flink_taskmanager_job_task_operator_" + JobMetrics.GROUP + "_";
    assertThat(rules.get(0)).contains(prefix + JobMetrics.SCORE_AGE + ")");
    assertThat(rules.get(1)).contains(prefix + Health.HELD_UP + ")");
    assertThat(Files.readString(ROOT.resolve("docs/cluster.md"))).contains(rules.get(0));
  }

  static List<Path> exampleJobs() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("conf/jobs"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("exampleJobs")
  void anExampleJobParses(Path file) throws Exception {
    JsonNode job = YAML.readTree(file.toFile());
    List<String> arguments = new ArrayList<>(List.of("run", "--config", file.toString()));
    if (!job.has("input")) {
      arguments.add("--input=contacts.csv");
    }
    assertParses(arguments);
    assertFlinkKnows(job.path("flink"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"conf/flink-laptop.yaml", "conf/flink-cluster.yaml", MANIFEST})
  void flinkKnowsEverySetting(String file) throws Exception {
    JsonNode settings =
        file.equals(MANIFEST) ? read(file).at("/spec/flinkConfiguration") : read(file);
    assertThat(settings).isNotEmpty();
    assertFlinkKnows(settings);
  }

  /** Flink's own list of modules to open may only grow, and a setting would replace it. */
  @ParameterizedTest
  @ValueSource(strings = {"conf/flink-laptop.yaml", "conf/flink-cluster.yaml"})
  void settingsToMergeLeaveJavasOptionsAlone(String file) throws IOException {
    assertThat(read(file).has("env.java.opts.all")).isFalse();
  }

  private static void assertParses(List<String> arguments) {
    ParseResult run = Main.commandLine().parseArgs(arguments.toArray(String[]::new)).subcommand();
    for (String option : List.of("--input", "--output")) {
      assertThat(run.matchedOption(option).stringValues())
          .isNotEmpty()
          .allMatch(address -> withoutSecrets(address).equals(address));
    }
  }

  private static String withoutSecrets(String location) {
    if (Database.isUrl(location)) {
      return new Database(location, Map.of(), Map.of()).toString();
    }
    return Topic.isUrl(location) ? Topic.parse(location).toString() : location;
  }

  private static void assertFlinkKnows(JsonNode settings) throws IllegalAccessException {
    Map<String, ConfigOption<?>> known = flinkOptions();
    for (Map.Entry<String, JsonNode> setting : settings.properties()) {
      String key = setting.getKey();
      if (!key.startsWith("metrics.reporter.") && !key.startsWith("fs.s3a.")) {
        assertThat(known.get(key)).as(key).isNotNull();
        Configuration one = Configuration.fromMap(Map.of(key, setting.getValue().asText()));
        assertThat(one.getOptional(known.get(key))).as(key).isPresent();
      }
    }
  }

  private static Map<String, ConfigOption<?>> flinkOptions() throws IllegalAccessException {
    Map<String, ConfigOption<?>> options = new HashMap<>();
    for (Class<?> holder :
        List.of(
            CheckpointingOptions.class,
            CoreOptions.class,
            HighAvailabilityOptions.class,
            JobManagerOptions.class,
            RestOptions.class,
            RestartStrategyOptions.class,
            StateBackendOptions.class,
            TaskManagerOptions.class)) {
      for (Field field : holder.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option) {
          options.put(option.key(), option);
          option.fallbackKeys().forEach(older -> options.put(older.getKey(), option));
        }
      }
    }
    return options;
  }

  /** Kubernetes drops the fields that a CRD does not list, so a misspelt one goes unnoticed. */
  private static void forbidUnknownFields(JsonNode rule) {
    if (rule.path("type").asText().equals("object") && rule.has("properties")) {
      ((ObjectNode) rule).put("additionalProperties", false);
    }
    rule.forEach(DeploymentFilesTest::forbidUnknownFields);
  }

  private static JsonNode read(String file) throws IOException {
    return YAML.readTree(ROOT.resolve(file).toFile());
  }
}
