package io.centralitystream.pipeline.runtime;

import static io.centralitystream.settings.StoredOptions.JSON;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.RunOptions;
import io.centralitystream.settings.StoredOptions;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The options that give stored state its meaning, as JSON. */
final class Fingerprint {
  private Fingerprint() {}

  static String text(CentralityOptions options) {
    return StoredOptions.write(options, Bearing.SCORES).toString();
  }

  /** Gives the options of a state, and refuses it if the job cannot go on with its own. */
  static CentralityOptions check(CentralityOptions options, String stored) throws IOException {
    CentralityOptions earlier =
        StoredOptions.read(stored.startsWith("--") ? ofFlags(stored) : JSON.readTree(stored));
    for (RunOption<?> other : StoredOptions.differences(earlier, options, Bearing.SCORES)) {
      if (!StoredOptions.mayChange(other, earlier, options)) {
        throw new BadInputException(
            "the saved state was computed with %s, but this run has %s%s; use the earlier value, or start without the state"
                .formatted(
                    other.describe(earlier),
                    other.describe(options),
                    StoredOptions.ruleFor(other)));
      }
    }
    return earlier;
  }

  /** State formats 1 and 2 have {@code --window=1000ms --edge-ttl=none --sample=9(seed:7)}. */
  private static JsonNode ofFlags(String text) {
    String flags = text.replaceAll("\\(seed:(-?\\d+)\\)", " --seed=$1").replaceAll("(\\d)ms", "$1");
    ObjectNode json = JSON.createObjectNode();
    for (RunOption<?> option : RunOptions.ALL) {
      Matcher value = Pattern.compile(option.flag() + "=(?!none)(\\S+)").matcher(flags);
      if (value.find()) {
        Object parsed = option.flagType().isArray() ? value.group(1).split(",") : value.group(1);
        json.set(option.key(), JSON.valueToTree(parsed));
      }
    }
    return json;
  }
}
