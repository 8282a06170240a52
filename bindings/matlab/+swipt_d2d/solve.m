function result = solve(instance, varargin)
%SOLVE Allocate channels, powers and power splits in one cell, or in every drop of a batch.
%   RESULT = swipt_d2d.solve(INSTANCE) takes a struct with the keys of the instance format.
%   RESULT = swipt_d2d.solve(INSTANCE, 'method', 'exact', 'timeLimit', 2) takes options: method, timeLimit, gap,
%   admit, owner, release, start, starts, seed, order, eta, bound, counts and trace, and for a batch, workers. START may
%   be an earlier RESULT, and OWNER a 0/1 matrix of pairs x channels.
%
%   RESULT has status, sumRate, value, upperBound, gap, owner, pairPower, cellularPower, split, unserved, pairRates,
%   harvests, cellularRates, stopReason and reasons. Indices start at 1, and an owner of 0 is none. Without an
%   allocation, numbers are NaN and arrays are empty. Where pairs may share a channel, power (pairs x channels) stands
%   in place of owner and pairPower.
%
%   In INSTANCE, a list may be a row or a column, a list of texts is a cell array, and a list of harvesters is a struct
%   array. A field that is [] counts as left out. Give complex coefficients as struct('values', h, 'unit', 'amplitude').
%
%   An INSTANCE with dropAxis = 'last' or 'first' is a batch: each gain has one more dimension, over the drops. RESULT
%   then has a row for each drop, and so may owner, start, seed and admit. Each call starts Node.js, so give many drops
%   as one batch. A gain with one drop applies to all drops. If such a gain differs by channel, repeat it with repmat,
%   because MATLAB removes a last dimension of length 1. WORKERS is the number of threads, by default one for each core.
%   A field of pairs or cellular may be a matrix with the drops in the same place, and noise or bandwidth a vector over
%   the drops. Any other vector is over the devices if its length fits them, and otherwise over the drops.
%
%   Bad input raises swipt_d2d:InputError, and a failure of Node.js raises swipt_d2d:SolverError. Input that is valid
%   but looks like a mistake gives the warning swipt_d2d:InputWarning.
%
%   See also swipt_d2d.evaluate, swipt_d2d.generate.
options = swipt_d2d.internal.name_value_struct(varargin);
if isfield(options, 'start')
  options.start = swipt_d2d.internal.allocation_of(options.start);
end
request = swipt_d2d.internal.cell_request('solve', instance, options);
result = swipt_d2d.internal.call_solver(request);
end
