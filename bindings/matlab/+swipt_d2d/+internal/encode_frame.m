function bytes = encode_frame(request)
% A request as the bytes of a frame, whose layout is stated in bindings/bridge/frames.ts. Every number travels in
% binary, since jsonencode rounds in Octave.
state = struct('arrays', {{}}, 'size', 0, 'isBatch', isfield(request, 'batch'));
[text, state] = encode(request, '', state);
text = reshape(unicode2native(text, 'UTF-8'), [], 1);
text(end + 1:8 * ceil(numel(text) / 8)) = uint8(' ');
sizes = [typecast(uint32(numel(text)), 'uint8'), typecast(uint64(state.size), 'uint8')];
bytes = vertcat(uint8('SD2D')', sizes', text, state.arrays{:});
end

function [text, state] = encode(value, path, state)
if isa(value, 'string')
  if isscalar(value)
    value = char(value);
  else
    value = cellstr(value);
  end
end
if ischar(value) && size(value, 1) <= 1
  text = jsonencode(value);
elseif ischar(value)
  [text, state] = encode(cellstr(value), path, state);
elseif isstruct(value) && isscalar(value)
  [text, state] = encode_struct(value, path, state);
elseif isstruct(value)
  [text, state] = encode(num2cell(value), path, state);
elseif iscell(value)
  [text, state] = encode_list(value, path, state);
elseif isnumeric(value) || islogical(value)
  [text, state] = encode_array(full(value), path, state);
else
  error('swipt_d2d:InputError', '%s: expected numbers, text, a cell array or a struct, got a %s', ...
        regexprep(path, '^\.\w+\.', ''), class(value));
end
end

function [text, state] = encode_struct(value, path, state)
% A field that is [] counts as not given: a struct array fills the fields that one element lacks with [].
names = fieldnames(value);
members = {};
for k = 1:numel(names)
  member = value.(names{k});
  if ~(isnumeric(member) && isequal(size(member), [0, 0]))
    [text, state] = encode(member, [path '.' names{k}], state);
    members{end + 1} = [jsonencode(names{k}) ':' text]; %#ok<AGROW>
  end
end
text = ['{' strjoin(members, ',') '}'];
end

function [text, state] = encode_list(value, path, state)
if ~isvector(value) && ~isempty(value)
  value = arrayfun(@(row) value(row, :), 1:size(value, 1), 'UniformOutput', false);
end
entries = cell(1, numel(value));
for k = 1:numel(value)
  if isnumeric(value{k}) && isempty(value{k})
    entries{k} = 'null';
  else
    [entries{k}, state] = encode(value{k}, path, state);
  end
end
text = ['[' strjoin(entries, ',') ']'];
end

function [text, state] = encode_array(value, path, state)
shape = shape_of(value, path, state.isBatch);
by_rows = reshape(permute(value, ndims(value):-1:1), [], 1);
if islogical(value)
  type = 'bool';
  bytes = [uint8(by_rows); zeros(mod(-numel(value), 8), 1, 'uint8')];
elseif isreal(value)
  type = 'float64';
  bytes = typecast(double(by_rows), 'uint8');
else
  type = 'complex128';
  bytes = typecast(double([real(by_rows); imag(by_rows)]), 'uint8');
end
lengths = strjoin(arrayfun(@(n) sprintf('%d', n), shape, 'UniformOutput', false), ',');
text = sprintf('{"byteOffset":%d,"shape":[%s],"type":"%s"}', state.size, lengths, type);
state.arrays{end + 1} = bytes(:);
state.size = state.size + numel(bytes);
end

function shape = shape_of(value, path, is_batch)
% MATLAB has no arrays of under two dimensions, and drops a last dimension of length 1. Where one dimension runs over
% the drops, all are kept; elsewhere a row or a column is a list.
shape = size(value);
per_drop = ['^\.(options|options\.start|allocation)\.(' strjoin(swipt_d2d.internal.allocation_fields(), '|') ')$'];
if is_batch && ~isempty(regexp(path, '^\.batch\.gains\.(cellularToPair|pairToPair)', 'once'))
  shape(end + 1:3) = 1;
elseif is_batch && ~isempty(regexp(path, ['^\.batch\.gains\.|' per_drop], 'once'))
  return
elseif isscalar(value)
  shape = [];
elseif isvector(value)
  shape = numel(value);
end
end
