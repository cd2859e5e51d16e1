# Three nodes and PostgreSQL, with the console on http://127.0.0.1:8081.
#
#   ISOBAR_ADMIN_TOKEN=... POSTGRES_PASSWORD=... docker compose up --build
name: isobar

x-environment: &environment
  ISOBAR_ADMIN_TOKEN: ${ISOBAR_ADMIN_TOKEN:?choose a long secret}
  ISOBAR_DB_URL: jdbc:postgresql://postgres/isobar?user=isobar&password=${POSTGRES_PASSWORD:?choose letters and digits}
  ISOBAR_SEED_NODES: node1:7355,node2:7355,node3:7355
  ISOBAR_CLUSTER_PORT: "7355"

x-node: &node
  build: .
  # A node that the cluster has removed exits, and rejoins by starting again.
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    postgres: { condition: service_healthy }

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: isobar
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose letters and digits}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, isobar]
      interval: 2s
      retries: 30

  node1:
    <<: *node
    environment: { <<: *environment, ISOBAR_CLUSTER_HOST: node1 }
    ports: ["127.0.0.1:8081:8080"]

  node2:
    <<: *node
    environment: { <<: *environment, ISOBAR_CLUSTER_HOST: node2 }
    ports: ["127.0.0.1:8082:8080"]

  node3:
    <<: *node
    environment: { <<: *environment, ISOBAR_CLUSTER_HOST: node3 }
    ports: ["127.0.0.1:8083:8080"]

volumes:
  postgres:
