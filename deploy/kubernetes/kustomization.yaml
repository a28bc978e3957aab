# Redis and three silos with mutual TLS. Push the image, name it below, and then:
#   deploy/make-certificates tls
#   kubectl create secret generic gfl-tls --from-file=tls/silo
#   kubectl create secret generic gfl-redis --from-literal=password=$(openssl rand -hex 16)
#   kubectl apply -k deploy/kubernetes
# A client is a pod with the label gfl-client: "true", the files of tls/client, and --cluster redis://gfl-redis.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [redis.yaml, silos.yaml, network.yaml]
images:
  - { name: gfl, newName: gfl, newTag: latest }
