# The methods for shared channels, where 20 pairs reuse the channels of fewer users.
format: swipt-d2d/study@1
scenario:
  preset: macro
  pairCount: 20
  pairsPerChannel: any
axes:
  - parameter: cellularCount
    values: [6, 8, 10, 12, 14]
methods: [dual, local, greedy, random-sharing]
bound: false
drops: 40
figures:
  - y: sum_rate
    outage: true
