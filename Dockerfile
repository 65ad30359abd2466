# Any image with Python 3.11 or later, and its venv module, will do.
ARG BASE_IMAGE=python:3.13-slim
FROM ${BASE_IMAGE}

ENV PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1 PATH=/opt/venv/bin:$PATH PORT=8050
WORKDIR /app

COPY requirements.txt ./
RUN python3 -m venv /opt/venv && pip install --no-cache-dir -r requirements.txt

COPY assets assets
COPY graspa graspa
RUN python -m compileall -q graspa && chmod -R a+rX /app

# A number, so that Kubernetes can verify that it is not root.
USER 10001:10001
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
  CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['PORT']), timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]

# This process is the gunicorn master: it binds $PORT and stops cleanly on SIGTERM.
CMD ["python", "-m", "graspa", "serve", "--host", "0.0.0.0"]
