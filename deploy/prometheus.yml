# Scrape both hubs. The token is an analyst's, from `linkage admin token`.
rule_files:
  - alerts.yml

scrape_configs:
  - job_name: linkage
    scrape_interval: 5s
    scheme: https
    authorization:
      credentials_file: /etc/prometheus/linkage.token
    static_configs:
      - targets: ["hub-a.example:8443", "hub-b.example:8443"]
