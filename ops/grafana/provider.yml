apiVersion: 1
providers:
  - { name: Rosman, type: file, options: { path: /etc/grafana/rosman } }
