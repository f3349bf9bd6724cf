global:
  scrape_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: rosman
    authorization: { credentials_file: /tmp/rosman-token }
    # A name stands for every replica of that role.
    dns_sd_configs:
      - { names: [ingest, worker, api], type: A, port: 8080 }
    relabel_configs:
      - { source_labels: [__meta_dns_name], target_label: role }
