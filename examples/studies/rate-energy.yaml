# The rate-energy trade-off: each harvest demand gives one point, at the mean harvest and the mean sum rate.
format: swipt-d2d/study@1
scenario:
  preset: paper
  fading: { model: rician, kFactor: 10 dB }
axes:
  - parameter: pairs.minHarvest
    values: [0.1 mW, 1 mW, 2 mW, 3 mW, 4 mW, 5 mW]
  - parameter: harvester.efficiency
    values: [60%, 80%, 100%]
methods: [dual]
bound: false
drops: 100
figures:
  - name: trade-off
    y: sum_rate
    x: harvest
    curves: harvester.efficiency
    outage: true
