function request = cell_request(call, instance, options)
% The request for a call on one cell, or on a batch if the instance has dropAxis.
request.call = call;
if isstruct(instance) && isscalar(instance) && isfield(instance, 'dropAxis')
  request.call = [call 'Batch'];
  request.batch = instance;
else
  request.instance = instance;
end
if isfield(options, 'workers')
  request.workers = options.workers;
  options = rmfield(options, 'workers');
end
request.options = options;
end
