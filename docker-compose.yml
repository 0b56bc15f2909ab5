# Stagedoor on PostgreSQL, guarding the example app at http://localhost:8080.
# First set POSTGRES_PASSWORD in .env; see .env.example.
services:
  stagedoor:
    build: { context: ., target: stagedoor }
    restart: unless-stopped
    depends_on:
      postgres: { condition: service_healthy }
      notes: { condition: service_started }
    environment:
      STAGEDOOR_DATABASE_URL: "postgres://stagedoor:${POSTGRES_PASSWORD:?set it in .env}@postgres/stagedoor?sslmode=disable"
      STAGEDOOR_UPSTREAM: http://notes:3000
      STAGEDOOR_PUBLIC_URL: ${STAGEDOOR_PUBLIC_URL:-http://localhost:8080}
      STAGEDOOR_TRUSTED_PROXIES: ${STAGEDOOR_TRUSTED_PROXIES:-}
      STAGEDOOR_LOG_FORMAT: ${STAGEDOOR_LOG_FORMAT:-}
      STAGEDOOR_LOG_LEVEL: ${STAGEDOOR_LOG_LEVEL:-}
    ports: ["127.0.0.1:8080:8080"]
    networks: [default, apps, database]
    # Holds secret.key, which the database cannot do without.
    volumes: ["stagedoor:/data"]
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  # No published port: whoever reaches an app directly can claim to be anyone.
  notes:
    build: { context: ., target: notes }
    restart: unless-stopped
    networks: [apps]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: stagedoor
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    healthcheck:
      # Over TCP, as the first start runs a temporary server on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=stagedoor]
      interval: 2s
      retries: 30
    networks: [database]
    volumes: ["postgres:/var/lib/postgresql/data"]

networks:
  apps: {}
  database: { internal: true }

volumes:
  stagedoor: {}
  postgres: {}
