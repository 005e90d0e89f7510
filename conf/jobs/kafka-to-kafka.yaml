# Payments of the last week as a directed graph, on brokers that ask for TLS and a login.
#   export CENTRALITY_KAFKA_SASL_JAAS_CONFIG='org.apache.kafka.common.security.scram.ScramLoginModule required username="..." password="...";'
#   flink run -d centrality-job.jar run --config kafka-to-kafka.yaml
input: kafka://broker-1:9093,broker-2:9093/payments
output: kafka://broker-1:9093,broker-2:9093/payment-scores
rejected-topic: kafka://broker-1:9093,broker-2:9093/payments-rejected
start: committed
kafka-property:
  group.id: payment-centrality
  security.protocol: SASL_SSL
  sasl.mechanism: SCRAM-SHA-512

directed: true
weights: strength
repeat: sum
window: 1m
edge-ttl: 1w

# Flink settings for this job alone.
flink:
  execution.checkpointing.interval: 10s
