function allocation = allocation_of(given)
% The allocation in a result, which is [] if it has none. Anything but a result stays as it is.
allocation = given;
if ~(isstruct(given) && isscalar(given) && isfield(given, 'status'))
  return
end
allocation = rmfield(given, setdiff(fieldnames(given), swipt_d2d.internal.allocation_fields()));
if all(structfun(@isempty, allocation))
  allocation = [];
end
end
