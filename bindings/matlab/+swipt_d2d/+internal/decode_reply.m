function reply = decode_reply(bytes, is_batch)
% The last of the frames in a column of bytes; those before it only say that the solver is busy. Gives [] if the bytes
% are not whole frames.
reply = [];
next = 0;
while next + 16 <= numel(bytes) && isequal(char(bytes(next + (1:4))'), 'SD2D')
  text_start = next + 16;
  arrays_start = text_start + double(typecast(bytes(next + (5:8)), 'uint32'));
  next = arrays_start + double(typecast(bytes(next + (9:16)), 'uint64'));
end
if next > 0 && next == numel(bytes)
  message = jsondecode(native2unicode(bytes(text_start + 1:arrays_start)', 'UTF-8'));
  reply = revive(message, bytes(arrays_start + 1:end), is_batch);
end
end

function value = revive(value, arrays, is_batch)
if iscell(value) && ~iscellstr(value)
  value = cellfun(@(entry) revive(entry, arrays, is_batch), value, 'UniformOutput', false);
elseif isstruct(value) && isfield(value, 'byteOffset')
  % A list of vectors, such as a table's points, is a matrix.
  rows = arrayfun(@(each) array_at(each, arrays, is_batch), value, 'UniformOutput', false);
  value = vertcat(rows{:});
elseif isstruct(value)
  names = fieldnames(value);
  for k = 1:numel(value)
    for n = 1:numel(names)
      value(k).(names{n}) = revive(value(k).(names{n}), arrays, is_batch);
    end
  end
end
end

function array = array_at(placeholder, arrays, is_batch)
% A vector over devices is a row, and one over drops a column, so that a drop is a row.
shape = reshape(placeholder.shape, 1, []);
start = placeholder.byteOffset;
if strcmp(placeholder.type, 'bool')
  array = arrays(start + 1:start + prod(shape)) ~= 0;
else
  array = typecast(arrays(start + 1:start + 8 * prod(shape)), 'double');
end
if numel(shape) >= 2
  array = permute(reshape(array, fliplr(shape)), numel(shape):-1:1);
elseif is_batch
  array = reshape(array, [], 1);
else
  array = reshape(array, 1, []);
end
end
