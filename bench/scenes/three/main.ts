import * as THREE from 'three';
import { withBloom } from '../../../sample-scenes/three/bloom.ts';
import { animate, canvas } from '../../../sample-scenes/shared/page.ts';
import { onGrid, scaled } from '../scale.ts';

const renderer = new THREE.WebGLRenderer({ canvas });
renderer.shadowMap.enabled = true;
const camera = new THREE.PerspectiveCamera(45, canvas.width / canvas.height, 1, 100);
camera.position.set(0, 20, 25);
camera.lookAt(0, 0, 0);

const sun = new THREE.DirectionalLight('#fff', 3);
sun.position.set(10, 20, 8);
sun.castShadow = true;
Object.assign(sun.shadow.camera, { left: -16, right: 16, top: 16, bottom: -16 });
const ground = new THREE.Mesh(new THREE.PlaneGeometry(24, 24).rotateX(-Math.PI / 2), new THREE.MeshStandardMaterial());
ground.receiveShadow = true;

const count = scaled(250);
const boxes = Array.from({ length: count }, (_, index) => {
  const { x, y, cell } = onGrid(index, count);
  const material = new THREE.MeshStandardMaterial({ color: new THREE.Color().setHSL(index / count, 0.6, 0.5) });
  const box = new THREE.Mesh(new THREE.BoxGeometry(cell * 6, cell * 6, cell * 6), material);
  box.position.set(x * 10, 1, y * 10);
  box.castShadow = true;
  return box;
});

const composer = withBloom(renderer, new THREE.Scene().add(sun, ground, ...boxes), camera);
animate((seconds) => {
  for (const box of boxes) box.rotation.y = seconds;
  composer.render();
});
