# The four objectives in a room where pairs harvest: what each gives in rate, and how fairly.
format: swipt-d2d/study@1
scenario:
  preset: indoor
axes:
  - parameter: cellularCount
    values: [10, 15, 20, 25, 30]
methods:
  - { method: dual, label: sum rate }
  - { method: dual, label: max-min, scenario: { objective: max-min } }
  - { method: dual, label: proportional fair, scenario: { objective: proportional-fair } }
  - { method: dual, label: energy efficiency, scenario: { objective: energy-efficiency } }
bound: false
drops: 100
figures:
  - y: sum_rate
  - y: jain
  - cdf: pair_rates
    at: { cellularCount: 30 }
