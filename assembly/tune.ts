export const T = memory.data(1024);
@inline export function tune(k: i32, d: f64): f64 { const v = load<f64>(T + (<usize>k << 3)); return v == 0 ? d : v == -1 ? 0 : v; }
export function setTune(k: i32, v: f64): void { store<f64>(T + (<usize>k << 3), v); }
export function getTune(k: i32): f64 { return load<f64>(T + (<usize>k << 3)); }
@inline export function tally(k: i32, n: i32): void { setTune(k, getTune(k) + <f64>n); }
