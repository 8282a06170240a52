function values = name_value_struct(given)
% Arguments that are names and values, after a struct or without one, as one struct.
values = struct();
if ~isempty(given) && isstruct(given{1}) && isscalar(given{1})
  values = given{1};
  given(1) = [];
end
for k = 1:2:numel(given)
  name = given{k};
  if ~(ischar(name) || isa(name, 'string')) || ~isvarname(char(name)) || k == numel(given)
    error('swipt_d2d:InputError', 'options: expected names and values, such as ''method'', ''exact''');
  end
  values.(char(name)) = given{k + 1};
end
end
