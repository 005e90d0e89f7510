package io.centralitystream.cli.plan;

import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.run.StatelessJob;
import io.centralitystream.plan.Answer;
import io.centralitystream.plan.Study;
import io.centralitystream.plan.StudyJob;
import java.time.Duration;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** How long a study may take, and whether it says anything meanwhile. */
final class PatienceFlags {
  @Option(
      names = "--time-limit",
      paramLabel = "D",
      description = "Refuse work that looks like taking longer; 0 for no limit. Default: 1h.")
  private Duration limit = Duration.ofHours(1);

  @Option(names = "--quiet", description = "Show no progress and no notes.")
  private boolean quiet;

  /** Empty if the job was submitted detached. */
  Optional<Answer> answer(Study study, StatelessJob job) throws Exception {
    return job.run(env -> StudyJob.attach(env, study, limit), StudyJob.PROGRESS)
        .map(StudyJob::answerIn);
  }

  Terminal terminal(CommandSpec command) {
    return new Terminal(command.commandLine().getErr(), quiet);
  }
}
