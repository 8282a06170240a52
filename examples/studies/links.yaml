# The usual baselines beside the proved optimum, as more links share one channel in a square of 500 m.
format: swipt-d2d/study@1
scenario:
  preset: adhoc
  side: 500 m
axes:
  - parameter: pairCount
    values: [2, 4, 6, 8, 10, 12, 14]
    label: Links
methods: [exact, dual, wmmse, fplinq, { method: itlinq, order: snr, eta: 0.5 }, full-power]
bound: false
drops: 100
figures:
  - y: sum_rate
    names: { exact: optimum }
    bands: false
  - y: gap
    methods: [dual, wmmse, fplinq, itlinq, full-power]
    yAxis: { label: Gap to the proved bound }
