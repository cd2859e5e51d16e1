# Three nodes that find each other through the Kubernetes API. PostgreSQL is not included. First:
#
#   kubectl create secret generic isobar --from-literal=ISOBAR_DB_URL=jdbc:postgresql://... \
#     --from-literal=ISOBAR_ADMIN_TOKEN=...
apiVersion: v1
kind: ServiceAccount
metadata:
  name: isobar
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: isobar-discovery
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: isobar-discovery
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: isobar-discovery
subjects:
  - kind: ServiceAccount
    name: isobar
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: isobar
spec:
  replicas: 3
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app: isobar }
  template:
    metadata:
      labels: { app: isobar }
    spec:
      serviceAccountName: isobar
      # Long enough to checkpoint every session and hand it over.
      terminationGracePeriodSeconds: 60
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: isobar }
      containers:
        - name: isobar
          image: isobar:0.2.0
          args: [serve, --port, "8080", --data, /data]
          envFrom:
            - secretRef: { name: isobar }
          env:
            - { name: ISOBAR_HOST, value: 0.0.0.0 }
            - { name: ISOBAR_CLUSTER_DISCOVERY, value: kubernetes-api }
            - { name: ISOBAR_CLUSTER_PORT, value: "7355" }
            - { name: ISOBAR_LOG_FORMAT, value: json }
            - { name: JAVA_OPTS, value: "-XX:MaxRAMPercentage=60" }
            - name: ISOBAR_CLUSTER_HOST
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: remoting, containerPort: 7355 }
            - { name: management, containerPort: 7626 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          # No CPU limit: throttling delays heartbeats, and a silent node is downed.
          resources:
            requests: { cpu: "2", memory: 4Gi }
            limits: { memory: 4Gi }
          volumeMounts:
            - { name: data, mountPath: /data }
            # Native libraries are loaded from here. Nothing else is written, so any user id and a read-only root will do.
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: isobar
spec:
  selector: { app: isobar }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: isobar
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: isobar }
---
# Whoever reaches the remoting or management port controls the node, so only other nodes may.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: isobar
spec:
  podSelector:
    matchLabels: { app: isobar }
  ingress:
    - ports: [{ port: http }]
    - from:
        - podSelector:
            matchLabels: { app: isobar }
      ports: [{ port: remoting }, { port: management }]
