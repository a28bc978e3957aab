# Only silos and clients reach the silos and Redis, whose own traffic is not encrypted here.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: gfl
spec:
  podSelector:
    matchExpressions: [{ key: app, operator: In, values: [gfl-silo, gfl-redis] }]
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app: gfl-silo }
    - from:
        - podSelector:
            matchLabels: { gfl-client: "true" }
      ports: [{ port: 30000 }, { port: 6379 }]
