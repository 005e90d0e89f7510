package io.centralitystream.cli.options;

import io.centralitystream.folder.Locations;
import io.centralitystream.records.BadInputException;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Stack;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Turns a YAML file into arguments that go before those of the command line. Values stay text, as
 * written, so both places take the same ones. Errors never quote the file, which may hold secrets.
 */
@Internal
public final class ConfigFile {
  private static final String OPTION = "--config";
  private static final String FLINK_KEY = "flink";
  private static final int MAX_DEPTH = 16;
  private static final Map<String, String> OPPOSITES =
      Map.of("--directed", "--undirected", "--undirected", "--directed");

  private final String file;
  private final CommandSpec command;

  private ConfigFile(String file, CommandSpec command) {
    this.file = file;
    this.command = command;
  }

  public static void addTo(CommandLine line) {
    CommandSpec command = line.getCommandSpec();
    command.addOption(
        OptionSpec.builder(OPTION)
            .paramLabel("FILE")
            .type(File.class)
            .description("Options from a YAML file. The command line wins.")
            .build());
    command.preprocessor((args, spec, unused, info) -> expand(args, spec));
  }

  /** The next argument is on top of the stack. Returns false, so that parsing goes on. */
  private static boolean expand(Stack<String> args, CommandSpec command) {
    Set<String> given = new HashSet<>();
    String file = null;
    for (int i = 0; i < args.size(); i++) {
      String[] parts = args.get(i).split("=", 2);
      OptionSpec option = command.optionsMap().get(parts[0]);
      if (option != null) {
        given.add(option.longestName());
      }
      if (parts[0].equals(OPTION) && (parts.length == 2 || i > 0)) {
        file = parts.length == 2 ? parts[1] : args.get(i - 1);
      }
    }
    if (file != null) {
      try {
        List<String> more = new ConfigFile(file, command).arguments(given);
        for (int i = more.size() - 1; i >= 0; i--) {
          args.push(more.get(i));
        }
      } catch (BadInputException e) {
        throw new ParameterException(command.commandLine(), e.getMessage(), e);
      }
    }
    return false;
  }

  private List<String> arguments(Set<String> given) {
    List<String> arguments = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (NodeTuple entry : entries()) {
      String key = text(entry.getKeyNode());
      if (!seen.add(key)) {
        throw error(entry.getKeyNode(), key + " is given twice; several values go in a [list]");
      }
      OptionSpec option = option(key, entry.getKeyNode());
      if (option == null || Tag.NULL.equals(entry.getValueNode().getTag())) {
        continue;
      }
      String name = option.longestName();
      // KEY=VALUE options are merged. The command line wins because its arguments come last.
      if (option.typeInfo().isMap()
          || !(given.contains(name) || given.contains(OPPOSITES.get(name)))) {
        for (String value : values(option, entry.getValueNode())) {
          arguments.add(name + "=" + value);
        }
      }
    }
    return arguments;
  }

  private List<NodeTuple> entries() {
    try (Reader text = new UnicodeReader(Locations.open(file))) {
      Node root = new Yaml().compose(text);
      if (root == null) {
        return List.of();
      }
      if (root instanceof MappingNode mapping) {
        return mapping.getValue();
      }
      throw error(root, "expected lines such as 'window: 1d'");
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      throw new BadInputException(
          file + ":" + line + ": this is not valid YAML: " + e.getProblem());
    } catch (IOException | YAMLException e) {
      throw new BadInputException(OPTION + " " + file + " is missing, or is no readable text file");
    }
  }

  /** Null for an option that only {@code run} has, so that its file serves other commands too. */
  private @Nullable OptionSpec option(String key, Node place) {
    String name = key.equals(FLINK_KEY) ? "-D" : "--" + key;
    OptionSpec option = command.optionsMap().get(name);
    CommandSpec run =
        Objects.requireNonNull(command.root().subcommands().get("run")).getCommandSpec();
    if (name.equals(OPTION)) {
      throw error(place, "a config file cannot name another one");
    }
    if (option != null || run.optionsMap().containsKey(name)) {
      return option;
    }
    List<String> keys = new ArrayList<>(List.of(FLINK_KEY));
    command.optionsMap().keySet().stream()
        .filter(known -> known.startsWith("--"))
        .forEach(known -> keys.add(known.substring(2)));
    String wayOut =
        Spelling.suggestion(key, keys)
            .orElse("keys are the options' names, and Flink settings go under 'flink:'");
    throw error(place, "unknown key " + key + "; " + wayOut);
  }

  private List<String> values(OptionSpec option, Node value) {
    List<String> values = new ArrayList<>();
    if (value instanceof MappingNode mapping) {
      flatten("", mapping, values, 0);
    } else if (value instanceof SequenceNode list) {
      list.getValue().forEach(item -> values.add(text(item)));
    } else {
      values.add(option.typeInfo().isBoolean() ? truth(value) : text(value));
    }
    return option.isMultiValue() ? values : List.of(String.join(",", values));
  }

  /** Nested keys join with dots, and lists with semicolons, as in Flink's own files. */
  private void flatten(String prefix, MappingNode mapping, List<String> pairs, int depth) {
    if (depth > MAX_DEPTH) {
      throw error(mapping, "the keys are nested too deeply");
    }
    for (NodeTuple entry : mapping.getValue()) {
      String key = prefix + text(entry.getKeyNode());
      if (entry.getValueNode() instanceof MappingNode inner) {
        flatten(key + ".", inner, pairs, depth + 1);
      } else if (entry.getValueNode() instanceof SequenceNode list) {
        pairs.add(key + "=" + String.join(";", list.getValue().stream().map(this::text).toList()));
      } else {
        pairs.add(key + "=" + text(entry.getValueNode()));
      }
    }
  }

  private String truth(Node value) {
    return switch (text(value).toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> "true";
      case "false", "no", "off" -> "false";
      default -> throw error(value, "expected true or false");
    };
  }

  private String text(Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw error(node, "expected a single value");
  }

  private BadInputException error(Node place, String cause) {
    return new BadInputException(file + ":" + (place.getStartMark().getLine() + 1) + ": " + cause);
  }
}
