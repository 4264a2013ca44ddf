# NEO4J_PASSWORD=... docker compose --file docker/compose.yaml up --build --wait
name: mincut

services:
  neo4j:
    image: neo4j-mincut
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    environment:
      # Inside the container, NEO4J_PASSWORD would be read as a setting and stop the server.
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 or more characters, without a slash}"
      NEO4J_dbms_usage__report_enabled: "false"
    volumes:
      - data:/data
      - logs:/logs
    healthcheck:
      test:
        - CMD-SHELL
        - NEO4J_PASSWORD="$${NEO4J_AUTH#neo4j/}" mincut doctor --uri bolt://127.0.0.1:7687 --no-indexes
      interval: 1m
      timeout: 30s
      start_period: 2m
    # A large store takes a while to shut down cleanly.
    stop_grace_period: 2m
    restart: unless-stopped

volumes:
  data:
  logs:
