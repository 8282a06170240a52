function answer = call_solver(request)
% Runs the solver on one request, through two temporary files.
request.dialect = 'matlab';
files = {tempname(), tempname()};
cleanup = onCleanup(@() remove(files));
write_bytes(files{1}, swipt_d2d.internal.encode_frame(request));
[status, said] = run_solver(files{:});
reply = swipt_d2d.internal.decode_reply(read_bytes(files{2}), isfield(request, 'batch'));
if ~isfield(reply, 'warnings')
  error('swipt_d2d:SolverError', ['the solver ended with status %d. %s\nIt needs Node.js 20 or later, from ' ...
        'https://nodejs.org, on PATH or named by SWIPT_D2D_NODE. If this folder was moved out of its package, it ' ...
        'needs the command swipt-d2d on PATH.'], status, strtrim(said));
end
for k = 1:numel(reply.warnings)
  warning('swipt_d2d:InputWarning', '%s', reply.warnings{k});
end
if isfield(reply, 'refusal')
  error('swipt_d2d:InputError', '%s: %s', reply.refusal.field, reply.refusal.detail);
elseif isfield(reply, 'failure')
  error('swipt_d2d:SolverError', '%s', reply.failure);
end
answer = reply.answer;
end

function [status, said] = run_solver(request_file, reply_file)
% Paths reach the shell as quoted environment variables, so none of their characters is read as a command.
node = getenv('SWIPT_D2D_NODE');
if isempty(node)
  node = 'node';
end
bridge = fullfile(fileparts(mfilename('fullpath')), '..', '..', '..', '..', 'dist', 'cli.cjs');
names = {'SWIPT_D2D_PROGRAM', 'SWIPT_D2D_BRIDGE', 'SWIPT_D2D_REQUEST', 'SWIPT_D2D_REPLY'};
paths = {node, bridge, request_file, reply_file};
for k = 1:numel(names)
  setenv(names{k}, paths{k});
end
if ispc()
  quoted = strcat('"%', names, '%"');
else
  quoted = strcat('"$', names, '"');
end
if exist(bridge, 'file')
  program = [quoted{1} ' ' quoted{2} ' serve'];
else
  program = 'swipt-d2d serve';
end
command = [program ' <' quoted{3} ' >' quoted{4}];
if ispc()
  % cmd.exe strips the outer quotes of a command that starts with one.
  command = ['@' command];
else
  % MATLAB starts the user's own shell, such as tcsh or fish, and every shell leaves text in single quotes alone.
  command = ['/bin/sh -c ''' without_matlab_libraries() command ''''];
end
[status, said] = system(command);
end

function assignment = without_matlab_libraries()
% On Linux, MATLAB puts its own C++ library first, which may be too old for Node.
folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
own = fullfile(matlabroot(), 'sys', 'os');
setenv('SWIPT_D2D_LIBRARIES', strjoin(folders(~strncmp(folders, own, numel(own))), ':'));
assignment = 'LD_LIBRARY_PATH="$SWIPT_D2D_LIBRARIES" ';
end

function write_bytes(path, bytes)
[file, cause] = fopen(path, 'w');
if file < 0
  error('swipt_d2d:SolverError', '%s cannot be written: %s', path, cause);
end
written = fwrite(file, bytes);
if fclose(file) ~= 0 || written < numel(bytes)
  error('swipt_d2d:SolverError', '%s cannot be written; is the disk full?', path);
end
end

function bytes = read_bytes(path)
bytes = zeros(0, 1, 'uint8');
file = fopen(path, 'r');
if file >= 0
  bytes = fread(file, Inf, '*uint8');
  fclose(file);
end
end

function remove(files)
for k = 1:numel(files)
  if ~exist(files{k}, 'file')
    continue
  elseif exist('OCTAVE_VERSION', 'builtin')
    unlink(files{k}); % Octave's delete reads a name as a pattern.
  else
    delete(files{k});
  end
end
end
