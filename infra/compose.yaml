# Put VETEL_HOST (the name that browsers use) and REDIS_PASSWORD (letters and digits) in infra/.env.

x-vetel: &vetel
  build: {context: .., dockerfile: infra/Dockerfile, args: {EXTRAS: "${EXTRAS:-}"}}
  restart: unless-stopped
  init: true
  environment:
    VETEL_REDIS: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD}@redis:6379
  depends_on:
    redis: {condition: service_healthy}

services:
  server:
    <<: *vetel
    command: [serve, --config, /etc/vetel/vetel.toml, --data, /data, --host, 0.0.0.0, --public-url, "https://${VETEL_HOST:?set VETEL_HOST}"]
    volumes:
      - data:/data
      - second-model:/second-model
      - ./vetel.toml:/etc/vetel/vetel.toml:ro
    # ports: ["9092:9092", "5004:5004/udp"]  # for the listeners that vetel.toml opens
    stop_grace_period: 20s
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8080/healthz')"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *vetel
    command: [worker]
    volumes: [second-model:/second-model]
    deploy: {replicas: 2}

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD}"]
    environment: {REDISCLI_AUTH: "${REDIS_PASSWORD}"}
    volumes: [redis:/data]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

  proxy:
    image: caddy:2
    restart: unless-stopped
    environment: {VETEL_HOST: "${VETEL_HOST}", VETEL_UPSTREAM: "server:8080"}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    networks:
      default: {ipv4_address: 172.30.23.2}

networks:
  default:
    ipam:
      config: [{subnet: 172.30.23.0/24, ip_range: 172.30.23.128/25}]

volumes: {data: {}, second-model: {}, redis: {}, certificates: {}}
