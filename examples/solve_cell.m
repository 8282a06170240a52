% Calls the command from MATLAB or Octave. With swipt-d2d on PATH, run: octave examples/solve_cell.m

instance.bandwidth = '180 kHz';
instance.noise = '-35 dBm';
instance.harvester = struct('model', 'linear', 'efficiency', 0.8);
instance.pairs = struct('maxPower', '23 dBm', 'minRate', '0.3 Mbit/s', 'minLinkRate', '0.1 Mbit/s', ...
                        'minHarvest', '50 uW');
instance.cellular = struct('maxPower', '36 dBm', 'minRate', '0.5 Mbit/s');

% Octave's jsonencode keeps only 15 decimal places, so small gains travel in dB.
in_db = @(gain) struct('unit', 'dB', 'values', 10 * log10(max(gain, 1e-30)));
instance.gains.pair = in_db([3.9e-3, 2.1e-3]);
instance.gains.cellular = in_db([6.3e-5, 2.5e-4, 5.0e-5]);
instance.gains.pairToBase = in_db([7.1e-6, 8.6e-6]);
instance.gains.cellularToPair = in_db([1.3e-4, 1.4e-5; 1.8e-5, 9.5e-7; 2.4e-5, 6.1e-6]);
instance.gains.pairToPair = in_db([0, 4e-6; 1.3e-6, 0]);

instance_file = [tempname() '.json'];
result_file = [tempname() '.json'];
file = fopen(instance_file, 'w');
fprintf(file, '%s', jsonencode(instance));
fclose(file);

status = system(sprintf('swipt-d2d solve "%s" --method exact --out "%s"', instance_file, result_file));
delete(instance_file);
if status ~= 0 && status ~= 3 % 3 is an answer: no allocation
  error('swipt-d2d failed with status %d', status);
end
result = jsondecode(fileread(result_file));
delete(result_file);

if isempty(result.allocation)
  fprintf('%s: %s\n', result.status, result.reasons(1).message);
else
  % Indices in the result start at 0, and a channel without an owner is NaN.
  fprintf('%.2f Mbit/s, owners %s\n', result.sumRate / 1e6, mat2str(result.allocation.owner' + 1));
end
