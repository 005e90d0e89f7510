# A contact log by the day, where a contact counts for 30 days.
#   bin/centrality run --config conf/jobs/file-to-folder.yaml --input contacts.csv
# Keys are the options of `run`; the command line wins over this file.
output: out
columns: [source, target, time]
window: 1d
edge-ttl: 30d
metrics: [closeness, betweenness]
normalize: true
