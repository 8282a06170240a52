function serve(allocator, varargin)
%SERVE Answer a study's drops with a function of your own, until the study ends.
%   swipt_d2d.serve(@ALLOCATOR) calls ALLOCATOR(INSTANCE) for each drop, or ALLOCATOR(INSTANCE, SEED) if it takes two
%   arguments. INSTANCE is a struct in SI units, as swipt_d2d.generate gives it. Call this from a script, and give that
%   to the study: swipt-d2d sweep study.yaml --out results --allocator "mine=octave-cli mine.m"
%   With MATLAB, the command is "matlab -batch mine". That needs R2019a or later, and Java: do not add -nojvm.
%
%   ALLOCATOR returns a struct with owner (from 1, and 0 for none), pairPower, cellularPower and split, a result of
%   swipt_d2d.solve, or [] for no allocation. In place of owner and pairPower it may give power, pairs x channels. If it
%   returns only the owners, or a 0/1 matrix, the study finds the best powers and splits for them. An error costs that one drop.
%   A struct may also hold the upperBound and the status that the allocator has proved.
%
%   A study solves again when the script has changed, or an .m file of yours that it names, however indirectly.
%   swipt_d2d.serve(@ALLOCATOR, 'depends', {'weights.mat'}) adds other files.
%
%   See also swipt_d2d.solve.
if nargin < 1 || ~isa(allocator, 'function_handle')
  error('swipt_d2d:InputError', 'allocator: expected a function handle, such as @mine');
end
options = swipt_d2d.internal.name_value_struct(varargin);
if ~all(strcmp(fieldnames(options), 'depends'))
  error('swipt_d2d:InputError', 'options: serve takes only ''depends''');
end
callers = dbstack('-completenames');
files = swipt_d2d.internal.own_source_files({callers(2:end).file}, func2str(allocator));
if isfield(options, 'depends')
  files = [files, cellfun(@full_path, reshape(cellstr(options.depends), 1, []), 'UniformOutput', false)];
end
if ~takes_seed(allocator)
  allocator = @(instance, ~) allocator(instance);
end
read_line = line_reader();
say(['{"ready":true,"files":[' strjoin(cellfun(@text_json, files, 'UniformOutput', false), ',') ']}']);
line = read_line();
while ~isempty(line)
  say(reply_to(swipt_d2d.internal.decode_json(line), allocator));
  line = read_line();
end
end

function path = full_path(name)
[found, about] = fileattrib(name);
if ~found
  error('swipt_d2d:InputError', 'depends: there is no file %s', name);
end
path = about(1).Name;
end

function answer = takes_seed(allocator)
try
  count = nargin(allocator);
  answer = count >= 2 || count <= -3; % A negative count includes varargin.
catch
  answer = false; % A compiled function has no count.
end
end

function read_line = line_reader()
% Gives a function that waits for a line of standard input, and gives nothing at its end.
if exist('OCTAVE_VERSION', 'builtin')
  read_line = @read_octave_line;
elseif ~usejava('jvm')
  error('swipt_d2d:SolverError', ['serve reads the study''s drops through Java, and this MATLAB runs without it. ' ...
    'Start it as "matlab -batch SCRIPT", without -nojvm, or use Octave.']);
else
  % MATLAB has no file identifier for standard input, and refuses input() under -batch.
  reader = java.io.BufferedReader(java.io.InputStreamReader(java.lang.System.in, 'UTF-8'));
  read_line = @() char(reader.readLine());
end
end

function line = read_octave_line()
% fgetl looks at the character after the newline, which the study sends only once it has its answer.
line = fscanf(stdin(), '%[^\n]', 'C');
fread(stdin(), 1);
end

function say(message)
% The first newline ends any line that the allocator has left open.
fprintf('\n%s\n', message);
if exist('OCTAVE_VERSION', 'builtin')
  fflush(stdout());
end
end

function reply = reply_to(request, allocator)
try
  start = tic();
  answer = allocator(request.instance, request.seed);
  seconds = toc(start);
  allocation = allocation_json(answer, request.instance);
  reply = sprintf('{"id":%d,"allocation":%s,"seconds":%.9g}', request.id, allocation, seconds);
catch failure
  message = failure.message;
  if ~isempty(failure.stack)
    message = sprintf('%s (%s, line %d)', message, failure.stack(1).name, failure.stack(1).line);
  end
  fprintf(2, '%s\n', text_json(message));
  reply = sprintf('{"id":%d,"error":%s}', request.id, text_json(message));
end
end

function text = text_json(value)
% MATLAB prints in the system's code page, so there only ASCII is safe. Octave's text is UTF-8 already.
text = jsonencode(value);
if ~exist('OCTAVE_VERSION', 'builtin')
  for letter = unique(text(text > 127))
    text = strrep(text, letter, sprintf('\\u%04x', double(letter)));
  end
end
end

function text = allocation_json(answer, instance)
allocation = answer;
% A status of the allocator's own is its claim, and stays. Only a result has a stopReason.
if isfield(answer, 'stopReason')
  allocation = swipt_d2d.internal.allocation_of(answer);
end
if isempty(allocation)
  text = 'null';
  return
elseif ~(isstruct(allocation) && isscalar(allocation))
  allocation = struct('owner', {allocation});
end
% With one channel, a 0/1 matrix is a vector.
is_one_channel = ~isfield(instance, 'cellular') && ~isfield(instance, 'channelCount');
if isfield(allocation, 'owner') && is_one_channel && numel(allocation.owner) > 1 && all(ismember(allocation.owner, 0:1))
  allocation.owner = logical(allocation.owner);
end
names = fieldnames(allocation)';
names = names(~structfun(@isempty, allocation));
members = cellfun(@(name) ['"' name '":' list_json(name, allocation.(name))], names, 'UniformOutput', false);
text = ['{' strjoin(members, ',') '}'];
end

function text = list_json(name, values)
% The study counts from 0. Octave's jsonencode would round.
if strcmp(name, 'status')
  text = text_json(values);
  return
elseif strcmp(name, 'release')
  text = jsonencode(logical(values));
  return
end
if ~(isnumeric(values) || islogical(values)) || ~isreal(values)
  error('swipt_d2d:InputError', '%s: expected real numbers', name);
end
if strcmp(name, 'unserved') && islogical(values)
  values = find(values);
end
if ~isvector(values) && ~isempty(values)
  rows = cellfun(@(row) list_json('', row), num2cell(values, 2), 'UniformOutput', false);
  text = ['[' strjoin(rows', ',') ']'];
  return
end
values = full(double(values(:))) - (any(strcmp(name, {'owner', 'unserved'})) && ~islogical(values));
text = ['[' regexprep(sprintf('%.17g,', values), {'-?Inf|NaN?', ',$'}, {'null', ''}) ']'];
if strcmp(name, 'upperBound')
  text = text(2:end - 1);
end
end
