// Reads the frames that graspa/dashboard/web/wire.py writes. Arrays are views, not copies.

export function decode(buffer) {
  const length = new DataView(buffer).getUint32(0, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, 4, length));

  function array([offset, size, rows, columns]) {
    const Type = size === 4 ? Float32Array : Float64Array;
    const flat = new Type(buffer, 4 + length + offset, rows * (columns ?? 1));
    if (columns === undefined) return flat;
    return Array.from({ length: rows }, (_, k) => flat.subarray(k * columns, (k + 1) * columns));
  }

  function revive(value) {
    if (value === null || typeof value !== "object") return value;
    if (value.$) return array(value.$);
    for (const key of Object.keys(value)) value[key] = revive(value[key]);
    return value;
  }

  return revive(JSON.parse(header));
}
