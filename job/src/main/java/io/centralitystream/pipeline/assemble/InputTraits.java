package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOptions;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;

/**
 * What the assembler must know of the job's input.
 *
 * @param live whether it has no end
 * @param once whether it turns idle only once it has read all that this run is to read
 * @param spells whether its additions may have ends of their own
 * @param rejects whether a weight that cannot be scored is rejected, and does not end the job
 */
@Internal
public record InputTraits(boolean live, boolean once, boolean spells, boolean rejects)
    implements Serializable {

  /** By how much the TTL is longer than that of the restored state. */
  long growthOfTtl(CentralityOptions earlier, CentralityOptions now, Consumer<String> notes) {
    long growth = now.edgeTtlMillis() - earlier.edgeTtlMillis();
    if (growth != 0 && spells) {
      throw new BadInputException(
          "--edge-ttl cannot change where edges have an end, since the state does not tell the two apart; go on with "
              + RunOptions.EDGE_TTL.describe(earlier));
    }
    if (growth > 0) {
      notes.accept(
          "The longer --edge-ttl holds for the additions that have not yet expired; the others stay gone.");
    }
    return growth;
  }
}
