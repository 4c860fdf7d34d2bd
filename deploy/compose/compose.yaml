# One machine: the service, PostgreSQL and Mosquitto. docs/operations.md has the steps.
name: flexpool

services:
  service:
    build:
      context: ../../cloud-scheduler/service/target
      dockerfile: ../../../deploy/docker/Dockerfile.jvm
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    # Put a reverse proxy with TLS in front of it.
    ports: ["127.0.0.1:8080:8080"]
    environment:
      FLEXPOOL_DB_URL: jdbc:postgresql://database/flexpool
      FLEXPOOL_DB_PASSWORD: ${DB_PASSWORD:?set it in .env}
      FLEXPOOL_MQTT_URL: tcp://broker:1883
      FLEXPOOL_MQTT_USERNAME: flexpool
      FLEXPOOL_MQTT_PASSWORD: ${MQTT_PASSWORD:?set it in .env}
      FLEXPOOL_MQTT_PUBLIC_URL: ssl://${BROKER_HOST:?set it in .env}:8883
      FLEXPOOL_ADMIN_TOKEN: ${ADMIN_TOKEN:?set it in .env}

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: flexpool
      POSTGRES_PASSWORD: ${DB_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "flexpool"]
      interval: 5s

  # OpenSSL makes a key that only its owner can read, so the broker gets a copy of its own.
  tls:
    image: eclipse-mosquitto:2
    user: "0:0"
    entrypoint: ["install", "-o", "1883", "-g", "1883", "-m", "400", "/from/tls.crt", "/from/tls.key", "/to/"]
    volumes: ["./tls:/from:ro", "tls:/to"]

  broker:
    image: eclipse-mosquitto:2
    restart: unless-stopped
    depends_on:
      tls:
        condition: service_completed_successfully
    user: "1883:1883"
    entrypoint: ["sh", "/mosquitto/flexpool/run-broker"]
    ports: ["8883:8883"]
    environment:
      FLEXPOOL_URL: http://service:8080
      FLEXPOOL_TOKEN: ${ADMIN_TOKEN:?set it in .env}
    tmpfs: ["/mosquitto/access:uid=1883"]
    volumes:
      - ../mosquitto:/mosquitto/flexpool:ro
      - tls:/mosquitto/tls:ro
      - broker:/mosquitto/data
    ulimits:
      nofile: 65536

volumes:
  database:
  broker:
  tls:
