package io.centralitystream.plan;

import io.centralitystream.plan.trial.StudyProgress;
import io.centralitystream.plan.trial.Team;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
import org.apache.flink.util.Collector;
import org.apache.flink.util.InstantiationUtil;

/**
 * A study as a Flink job. One record starts every slot, and each runs the study as part of a {@link
 * Team}. The job keeps no state: after a failure it starts from nothing.
 */
@Internal
public final class StudyJob extends RichFlatMapFunction<String, Void> {
  /** The first slot's gauge: a line of text. */
  public static final String PROGRESS = "studyProgress";

  private static final String ANSWER = "answer";

  /** As bytes, which Flink's closure cleaner does not walk through. */
  private final byte[] study;

  private final Duration limit;

  private StudyJob(Study study, Duration limit) throws IOException {
    this.study = InstantiationUtil.serializeObject(study);
    this.limit = limit;
  }

  /**
   * @param limit the longest that the study may be expected to take; zero for any time
   */
  public static void attach(StreamExecutionEnvironment env, Study study, Duration limit)
      throws IOException {
    env.fromSequence(0, 0)
        .name("Start")
        .uid("start")
        .setParallelism(1)
        .map(unused -> UUID.randomUUID().toString(), Types.STRING)
        .name("Attempt")
        .uid("attempt")
        .setParallelism(1)
        .broadcast()
        .flatMap(new StudyJob(study, limit), Types.VOID)
        .name("Trials")
        .uid("trials");
  }

  /** From the accumulators of a job that has finished. */
  public static Answer answerIn(Map<String, Object> accumulators) {
    return (Answer) ((List<?>) Objects.requireNonNull(accumulators.get(ANSWER))).get(0);
  }

  @Override
  public void flatMap(String attempt, Collector<Void> unused) throws Exception {
    StreamingRuntimeContext context = (StreamingRuntimeContext) getRuntimeContext();
    int index = context.getTaskInfo().getIndexOfThisSubtask();
    int count = context.getTaskInfo().getNumberOfParallelSubtasks();
    int slotsPerJvm =
        context
            .getTaskManagerRuntimeInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    Study own = InstantiationUtil.deserializeObject(study, context.getUserCodeClassLoader());
    StudyProgress progress = new StudyProgress(limit, own.advice());
    if (index == 0) {
      context.getMetricGroup().gauge(PROGRESS, (Gauge<String>) progress::text);
    }
    Team.Exchange exchange =
        new JobMasterExchange(context.getGlobalAggregateManager(), attempt, index, count);
    ListAccumulator<Answer> answer = new ListAccumulator<>();
    own.run(
            new Team(
                index, count, Runtime.getRuntime().maxMemory() / slotsPerJvm, progress, exchange))
        .ifPresent(answer::add);
    context.addAccumulator(ANSWER, answer);
  }
}
