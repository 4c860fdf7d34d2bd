apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: broker
spec:
  serviceName: broker
  selector:
    matchLabels: {app: broker}
  template:
    metadata:
      labels: {app: broker}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsUser: 1883, runAsGroup: 1883, fsGroup: 1883, runAsNonRoot: true}
      containers:
        - name: mosquitto
          image: eclipse-mosquitto:2
          command: [sh, /mosquitto/flexpool/run-broker]
          env:
            - {name: FLEXPOOL_URL, value: "http://flexpool-access:8080"}
            - name: FLEXPOOL_TOKEN
              valueFrom: {secretKeyRef: {name: flexpool, key: FLEXPOOL_ADMIN_TOKEN}}
          readinessProbe:
            tcpSocket: {port: 1883}
          resources:
            requests: {cpu: 200m, memory: 256Mi}
            limits: {memory: 1Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /mosquitto/flexpool}
            - {name: access, mountPath: /mosquitto/access}
            - {name: tls, mountPath: /mosquitto/tls}
            - {name: data, mountPath: /mosquitto/data}
      volumes:
        - {name: config, configMap: {name: mosquitto}}
        - {name: access, emptyDir: {}}
        - {name: tls, secret: {secretName: broker-tls}}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 2Gi}}
---
apiVersion: v1
kind: Service
metadata:
  name: broker
spec:
  selector: {app: broker}
  ports: [{name: mqtt, port: 1883}]
---
apiVersion: v1
kind: Service
metadata:
  name: broker-public
spec:
  type: LoadBalancer
  selector: {app: broker}
  ports: [{name: mqtts, port: 8883}]
