# Two stateless Trimaran servers on a MongoDB replica set, with OpenSearch for text indexes. See docs/scaling.md.
#
#   TRIMARAN_TOKEN=$(openssl rand -hex 32) docker compose --file examples/deploy/compose.yaml up --build
#
# The databases take no passwords here, so they publish no ports. Give them passwords and TLS on any shared network.
name: trimaran

x-trimaran: &trimaran
  build:
    context: ../..
    args:
      DRIVERS: mongodb@7 @opensearch-project/opensearch@3
  command: serve --host 0.0.0.0 --port 1234
  environment:
    TRIMARAN_LOCATION: mongodb://mongo-1,mongo-2,mongo-3/trimaran?replicaSet=trimaran
    TRIMARAN_OPENSEARCH_URL: http://opensearch:9200
    TRIMARAN_TOKEN: ${TRIMARAN_TOKEN:?set it to a long random text}
  depends_on:
    mongo-1: { condition: service_healthy }
  restart: unless-stopped

x-mongo: &mongo
  image: mongo:8
  command: --replSet trimaran --bind_ip_all
  restart: unless-stopped

services:
  trimaran-1:
    <<: *trimaran
    ports: ['127.0.0.1:1234:1234']
  trimaran-2:
    <<: *trimaran
    ports: ['127.0.0.1:1235:1234']

  mongo-1:
    <<: *mongo
    volumes: ['mongo-1:/data/db']
    depends_on: [mongo-2, mongo-3]
    # The first check also forms the set. It is healthy once the set has a primary.
    healthcheck:
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - |
          if (!db.hello().setName) {
            rs.initiate({ _id: 'trimaran', members: [1, 2, 3].map((n) => ({ _id: n, host: 'mongo-' + n })) });
          }
          quit(db.hello().primary ? 0 : 1);
      interval: 10s
      start_period: 60s
  mongo-2:
    <<: *mongo
    volumes: ['mongo-2:/data/db']
  mongo-3:
    <<: *mongo
    volumes: ['mongo-3:/data/db']

  # A full-text node uses it with: mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "http://opensearch:9200"
  opensearch:
    image: opensearchproject/opensearch:3
    environment:
      discovery.type: single-node
      DISABLE_SECURITY_PLUGIN: 'true'
      DISABLE_INSTALL_DEMO_CONFIG: 'true'
      OPENSEARCH_JAVA_OPTS: -Xms1g -Xmx1g
    volumes: ['opensearch:/usr/share/opensearch/data']
    restart: unless-stopped

volumes:
  mongo-1:
  mongo-2:
  mongo-3:
  opensearch:
