# Not run on a cluster. Push the image, name it below, and route /graspa/ to the Service unchanged.
apiVersion: apps/v1
kind: Deployment
metadata: {name: graspa}
spec:
  replicas: 2
  selector: {matchLabels: {app: graspa}}
  template:
    metadata: {labels: {app: graspa}}
    spec:
      containers:
        - name: graspa
          image: graspa
          env:
            - {name: GRASPA_PREFIX, value: /graspa}
            # With a request and no limit, the container would see all the cores of its node.
            - {name: GRASPA_WORKERS, value: "2"}
          ports: [{containerPort: 8050}]
          readinessProbe: {httpGet: {path: /healthz, port: 8050}}
          livenessProbe: {httpGet: {path: /healthz, port: 8050}, initialDelaySeconds: 20, timeoutSeconds: 5}
          resources: {requests: {cpu: "2", memory: 1Gi}}
          securityContext: {runAsNonRoot: true, readOnlyRootFilesystem: true, allowPrivilegeEscalation: false}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {}}]
---
apiVersion: v1
kind: Service
metadata: {name: graspa}
spec:
  selector: {app: graspa}
  ports: [{port: 80, targetPort: 8050}]
