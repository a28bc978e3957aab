apiVersion: apps/v1
kind: Deployment
metadata:
  name: gfl-silo
spec:
  replicas: 3
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app: gfl-silo }
  template:
    metadata:
      labels: { app: gfl-silo }
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables that start with GFL_REDIS for the service of that name.
      enableServiceLinks: false
      # A silo that was voted out ends its own process, which the first process of a container cannot do by a signal.
      shareProcessNamespace: true
      terminationGracePeriodSeconds: 90
      securityContext: { runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654 }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: gfl-silo }
      containers:
        - name: silo
          image: gfl
          args: [silo, --redis, "gfl-redis:6379", --tls, /tls, --health, "8080"]
          env:
            - name: GFL_ADDRESS
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: GFL_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: gfl-redis, key: password }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: health, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /health/live, port: health }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /health/live, port: health }
            timeoutSeconds: 10
          readinessProbe:
            httpGet: { path: /health/ready, port: health }
            timeoutSeconds: 5
          resources:
            requests: { cpu: "4", memory: 16Gi }
            limits: { cpu: "4", memory: 16Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: gfl-tls, defaultMode: 0440 }
        - name: tmp
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gfl-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: gfl-silo }
