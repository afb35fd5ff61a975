# It wraps a release's tarball, whose addon needs no library from conda:
#   TALLYSEQ_TARBALL=$PWD/tallyseq-0.1.0.tgz conda build --channel conda-forge PATH/TO/conda
{% set tarball = environ["TALLYSEQ_TARBALL"] %}

package:
  name: tallyseq
  version: {{ tarball.split("tallyseq-")[-1].removesuffix(".tgz") }}

source:
  url: file://{{ tarball }}

build:
  number: 0
  binary_relocation: false
  # Through Node-API, the addon works with any of Node's versions.
  ignore_run_exports:
    - nodejs
  # For networks whose proxy has a certificate of its own.
  script_env:
    - NODE_EXTRA_CA_CERTS
  script:
    - npm pkg delete devDependencies scripts
    - npm install --ignore-scripts --no-package-lock
    - mkdir -p "$PREFIX/lib/node_modules/tallyseq"
    - cp -R LICENSE README.md CHANGELOG.md package.json bin dist docs node_modules prebuilds workflows "$PREFIX/lib/node_modules/tallyseq"
    - ln -s ../lib/node_modules/tallyseq/bin/tallyseq.js "$PREFIX/bin/tallyseq"

requirements:
  host:
    - nodejs >=20
  run:
    - nodejs >=20

test:
  commands:
    - tallyseq --version --verbose | grep '^htslib'

about:
  license: MIT
  license_file: LICENSE
  summary: RNA-seq from aligned reads to counts, QC, differential expression and a report
