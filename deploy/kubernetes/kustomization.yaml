# Needs a PostgreSQL database and the secrets "flexpool" and "broker-tls": see docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: flexpool
resources: [namespace.yaml, service.yaml, broker.yaml, ../mosquitto]
images:
  - name: flexpool
    newTag: latest
