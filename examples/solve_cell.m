% Solves a cell of your own, and then many fades of it, from MATLAB or Octave: octave examples/solve_cell.m
addpath(fullfile(fileparts(mfilename('fullpath')), '..', 'bindings', 'matlab'));

instance.bandwidth = '180 kHz';
instance.noise = '-35 dBm';
instance.harvester = struct('model', 'linear', 'efficiency', 0.8);
instance.pairs = struct('maxPower', '23 dBm', 'minRate', '0.3 Mbit/s', 'minLinkRate', '0.1 Mbit/s', ...
                        'minHarvest', '50 uW');
instance.cellular = struct('maxPower', '36 dBm', 'minRate', '0.5 Mbit/s');
instance.gains.pair = [3.9e-3; 2.1e-3];
instance.gains.cellular = [6.3e-5; 2.5e-4; 5.0e-5];
instance.gains.pairToBase = [7.1e-6; 8.6e-6];
instance.gains.cellularToPair = [1.3e-4, 1.4e-5; 1.8e-5, 9.5e-7; 2.4e-5, 6.1e-6];
instance.gains.pairToPair = [0, 4e-6; 1.3e-6, 0];

result = swipt_d2d.solve(instance, 'method', 'exact');
fprintf('%.2f Mbit/s, owners %s\n', result.sumRate / 1e6, mat2str(result.owner));

% Rayleigh fading on the pairs' own links, with a column for each drop. The other gains serve all drops.
drops = 200;
batch = instance;
batch.dropAxis = 'last';
batch.gains.pair = instance.gains.pair .* -log(rand(2, drops));
results = swipt_d2d.solve(batch);
served = ~isnan(results.sumRate);
fprintf('with fading: %d of %d drops served, at a mean of %.2f Mbit/s\n', sum(served), drops, ...
        mean(results.sumRate(served)) / 1e6);
