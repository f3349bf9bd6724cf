groups:
  - name: rosman
    rules:
      - alert: RosmanDown
        expr: up{job="rosman"} == 0 or absent(up{role="ingest"}) or absent(up{role="api"})
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "A Rosman {{ $labels.role }} process is not answering." }
      - alert: RosmanBackendDown
        expr: min by (backend) (rosman_backend_up) == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "Rosman cannot reach its {{ $labels.backend }}." }
      - alert: RosmanDiskFull
        expr: max(rosman_disk_full) == 1
        labels: { severity: critical }
        annotations: { summary: "Rosman is refusing new bytes for lack of disk." }
      - alert: RosmanBacklog
        expr: max(rosman_work_oldest_seconds) > 300
        for: 2m
        labels: { severity: warning }
        annotations: { summary: "Work has been owed for over five minutes. Are there enough workers?" }
      - alert: RosmanParkedFrames
        expr: max(rosman_work_parked) > 0
        labels: { severity: warning }
        annotations: { summary: "Some frames cannot be processed. GET /api/v1/parked says why." }
      - alert: RosmanNoLock
        expr: sum(rosman_open_contacts{sync="search"}) > 0 and sum(rate(rosman_received_bits_total[5m])) > 0
        for: 30m
        labels: { severity: info }
        annotations: { summary: "Bits have been arriving for half an hour without frame lock." }
      - alert: RosmanRefusals
        expr: sum by (ground) (increase(rosman_refusals_total[10m])) > 5
        labels: { severity: warning }
        annotations: { summary: "Senders are being refused: {{ $labels.ground }}." }
