# For the Prometheus operator. Set the age above a window and two recomputations of your graph.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: centrality-stream
spec:
  groups:
    - name: centrality-stream
      rules:
        - alert: CentralityScoresAreOld
          expr: max by (job_name) (flink_taskmanager_job_task_operator_centrality_scoreAgeMillis) > 120000
          for: 5m
          annotations:
            summary: "{{ $labels.job_name }} is behind. Restore it with --catch-up, or with more slots."
        - alert: CentralityIsHeldUp
          expr: max by (job_name) (flink_taskmanager_job_task_operator_centrality_heldUp) > 0
          for: 5m
          annotations:
            summary: "{{ $labels.job_name }} waits for a broker or a database."
