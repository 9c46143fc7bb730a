# Copy .env.example to .env and fill it in, then: docker compose up --build
services:
  neo4j:
    image: neo4j:5.26-community
    restart: unless-stopped
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD in .env}
      NEO4J_dbms_usage__report_enabled: 'false'
      NEO4J_client_allow__telemetry: 'false'
      # Transactions may take 70% of the heap, and one of them holds a whole scene.
      NEO4J_server_memory_heap_initial__size: ${NEO4J_HEAP:-2g}
      NEO4J_server_memory_heap_max__size: ${NEO4J_HEAP:-2g}
      NEO4J_server_memory_pagecache_size: ${NEO4J_PAGE_CACHE:-1g}
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - neo4j-data:/data
      - neo4j-logs:/logs
    healthcheck:
      test:
        - CMD-SHELL
        - NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#neo4j/}" cypher-shell "RETURN 1"
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 2m

  scenetrace:
    build:
      context: .
      target: scenetrace
    command: [serve, /projects]
    init: true
    restart: unless-stopped
    stop_grace_period: 1m
    user: ${RUN_AS:-1000:1000}
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Set NEO4J_PASSWORD in .env}
      SCENETRACE_STORE: bolt://neo4j:7687
      SCENETRACE_TOKENS: ${SCENETRACE_TOKENS:?Set SCENETRACE_TOKENS in .env}
      SCENETRACE_MAP: ${SCENETRACE_MAP:-}
      SCENETRACE_MAX_FOLDER: ${SCENETRACE_MAX_FOLDER:-}
      SCENETRACE_WATCH: ${SCENETRACE_WATCH:-true}
      SCENETRACE_POLL: ${SCENETRACE_POLL:-false}
      SCENETRACE_ALLOW_WRITES: ${SCENETRACE_ALLOW_WRITES:-false}
    ports:
      - ${PUBLISH_ON:-127.0.0.1}:4000:4000
    volumes:
      - type: bind
        source: ${PROJECT_FOLDER:?Set PROJECT_FOLDER in .env}
        target: /projects
        read_only: ${PROJECT_READ_ONLY:-true}
      - scenetrace-data:/data

  # It asks for no token itself, so it is published on loopback only.
  gateway:
    profiles: [gateway]
    build:
      context: .
      target: gateway
    command: [--host, 0.0.0.0, --port, '4100']
    init: true
    depends_on:
      scenetrace:
        condition: service_healthy
    environment:
      SCENETRACE_URL: http://scenetrace:4000/graphql
      SCENETRACE_TOKEN: ${GATEWAY_TOKEN:-}
    ports:
      - 127.0.0.1:4100:4100
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:4100/healthcheck').then((r) => process.exit(r.ok?0:1), () => process.exit(1))
      interval: 15s
      start_period: 1m

volumes:
  neo4j-data:
  neo4j-logs:
  scenetrace-data:
