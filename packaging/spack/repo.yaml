repo:
  namespace: mspgemm
