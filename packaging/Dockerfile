# In a folder that holds a release's tarball:
#   docker build --file PATH/TO/Dockerfile --tag tallyseq .
FROM node:24-trixie-slim
# Nextflow runs ps in every container.
RUN apt-get update && apt-get install -y --no-install-recommends procps && rm -r /var/lib/apt/lists/*
COPY tallyseq-*.tgz /tmp/tallyseq.tgz
RUN npm install --global --ignore-scripts /tmp/tallyseq.tgz \
  && npm cache clean --force && rm /tmp/tallyseq.tgz \
  && tallyseq --version --verbose | grep '^htslib'
ENTRYPOINT []
CMD ["tallyseq", "--help"]
