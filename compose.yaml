# The passwords go into URLs, so keep them to letters and digits. See docs/install.md.
services:
  scorer:
    build: .
    restart: unless-stopped
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      KINESIC_DATABASE: "postgres://kinesic:${POSTGRES_PASSWORD:?set it in .env}@postgres/kinesic"
      KINESIC_REDIS: "redis://:${REDIS_PASSWORD:?set it in .env}@redis"
      KINESIC_TRUSTED_PROXY: "${KINESIC_TRUSTED_PROXY:-}"
    volumes:
      # Holds the key, without which nothing can read the database.
      - state:/var/lib/kinesic
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: kinesic
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?set it in .env}"
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets the database up answers on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=kinesic]
      interval: 5s
      retries: 12

  redis:
    image: redis:7.2
    restart: unless-stopped
    # PostgreSQL is the record, so Redis saves nothing.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: "${REDIS_PASSWORD:?set it in .env}"
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 12

volumes:
  state:
  postgres:
