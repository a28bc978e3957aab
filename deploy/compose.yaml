# Redis and three silos with mutual TLS, on a network that publishes no port. From this folder:
#   ./make-certificates tls
#   export GFL_REDIS_PASSWORD=$(openssl rand -hex 16) GFL_USER=$(id -u)
#   docker compose up -d --build
#   docker compose run --rm client solve --cluster redis://redis --graph edges.csv --values values.csv --lambda 0.01
# The client works in GFL_WORK, by default the sample of US counties. GFL_USER is the owner of the keys.
name: gfl

x-gfl: &gfl
  image: gfl
  user: ${GFL_USER:?the id of the user who owns the tls folder}
  depends_on:
    redis: { condition: service_healthy }

services:
  redis:
    image: redis:7
    command: [--appendonly, "yes", --appendfsync, always, --requirepass, "${GFL_REDIS_PASSWORD:?a password for Redis}"]
    environment:
      REDISCLI_AUTH: ${GFL_REDIS_PASSWORD}
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 2s
    volumes: [redis:/data]
    restart: unless-stopped

  silo:
    <<: *gfl
    build: { context: .., dockerfile: deploy/Dockerfile }
    environment:
      GFL_REDIS: redis:6379
      GFL_REDIS_PASSWORD: ${GFL_REDIS_PASSWORD}
      GFL_ADDRESS: 0.0.0.0
      GFL_TLS: /tls
    working_dir: /
    volumes: [./tls/silo:/tls:ro]
    deploy:
      replicas: 3
      resources:
        limits: { memory: 4g }
    # A silo that was voted out ends its own process, which the first process of a container cannot do by a signal.
    init: true
    restart: unless-stopped
    stop_grace_period: 90s

  client:
    <<: *gfl
    profiles: [client]
    environment:
      GFL_CLUSTER: redis://redis
      GFL_REDIS_PASSWORD: ${GFL_REDIS_PASSWORD}
      GFL_TLS: /tls
    working_dir: /work
    volumes: [./tls/client:/tls:ro, "${GFL_WORK:-../samples/us-counties}:/work"]

volumes:
  redis:
