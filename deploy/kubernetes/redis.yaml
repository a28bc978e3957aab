apiVersion: v1
kind: Service
metadata:
  name: gfl-redis
spec:
  selector: { app: gfl-redis }
  ports: [{ port: 6379 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: gfl-redis
spec:
  serviceName: gfl-redis
  selector:
    matchLabels: { app: gfl-redis }
  template:
    metadata:
      labels: { app: gfl-redis }
    spec:
      automountServiceAccountToken: false
      containers:
        - name: redis
          image: redis:7
          args: [--appendonly, "yes", --appendfsync, always, --maxmemory, 6gb, --maxmemory-policy, noeviction, --requirepass, $(REDISCLI_AUTH)]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: { name: gfl-redis, key: password }
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli ping | grep -q PONG]
          resources:
            requests: { cpu: 500m, memory: 12Gi }
            limits: { memory: 12Gi }
          volumeMounts: [{ name: data, mountPath: /data }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 30Gi }
