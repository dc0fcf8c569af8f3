export function isModelFile(path: string): boolean {
  return /\.(babylon|gltf|glb|blend)$/i.test(path);
}
