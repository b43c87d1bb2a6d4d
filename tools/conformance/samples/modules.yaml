---
document: modulemd
version: 2
data:
  name: weaving
  stream: "1.4"
  version: 9000020240101000000
  context: abcd1234
  arch: x86_64
  summary: Weaves cloth
  dependencies:
    - requires:
        platform: [el9]
        spinning: [-2]
  profiles:
    common:
      rpms: [loom]
  artifacts:
    rpms:
      - loom-2:1.4~rc1-3.noarch
...
---
document: modulemd-defaults
version: 1
data:
  module: weaving
  stream: "1.4"
  profiles:
    "1.4": [common]
...
