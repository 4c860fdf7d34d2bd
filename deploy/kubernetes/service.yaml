apiVersion: apps/v1
kind: Deployment
metadata:
  name: flexpool
spec:
  replicas: 2
  selector:
    matchLabels: {app: flexpool}
  template:
    metadata:
      labels: {app: flexpool}
    spec:
      # Otherwise Kubernetes adds FLEXPOOL_* variables of its own.
      enableServiceLinks: false
      automountServiceAccountToken: false
      containers:
        - name: service
          image: flexpool
          ports: [{name: http, containerPort: 8080}]
          envFrom: [{secretRef: {name: flexpool}}]
          env:
            - {name: FLEXPOOL_MQTT_URL, value: "tcp://broker:1883"}
            - {name: FLEXPOOL_MQTT_USERNAME, value: flexpool}
          startupProbe:
            httpGet: {path: /q/health/started, port: http}
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
          # A replica without its database must still be reached, for the emergency stop.
          readinessProbe:
            httpGet: {path: /q/health/started, port: http}
          resources:
            requests: {cpu: 500m, memory: 768Mi}
            limits: {memory: 1536Mi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {}}]
---
apiVersion: v1
kind: Service
metadata:
  name: flexpool
spec:
  selector: {app: flexpool}
  ports: [{name: http, port: 8080}]
---
# The broker needs its logins from the service before the service can become ready.
apiVersion: v1
kind: Service
metadata:
  name: flexpool-access
spec:
  publishNotReadyAddresses: true
  selector: {app: flexpool}
  ports: [{name: http, port: 8080}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: flexpool
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: flexpool}
