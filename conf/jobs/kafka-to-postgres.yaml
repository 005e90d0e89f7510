# Live scores in a table, from a topic of changes to the graph in a file.
#   PGUSER=... PGPASSWORD=... flink run -d centrality-job.jar run --config kafka-to-postgres.yaml
input: kafka://broker:9092/edges
base: s3://my-bucket/centrality/graph.csv
output: jdbc:postgresql://database:5432/graph
postgres-table: public.centrality_scores
postgres-property:
  sslmode: require
window: 10s
max-disorder: 2s
