# Not run as a whole: the image and nginx.conf are each tested, but not under Compose.
# docker compose -f deploy/compose.yaml up --build, then open http://localhost:8080/graspa/
x-replica: &replica
  build: ..
  environment:
    GRASPA_PREFIX: /graspa
  read_only: true
  tmpfs: [/tmp]
  restart: unless-stopped

services:
  graspa-1: *replica
  graspa-2: *replica
  proxy:
    image: nginx:stable
    depends_on: [graspa-1, graspa-2]
    ports: ["8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
