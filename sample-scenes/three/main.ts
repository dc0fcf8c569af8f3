import * as THREE from 'three';
import { attach } from '../../integrations/three/index.ts';
import { animate, canvas, checkers } from '../shared/page.ts';
import { withBloom } from './bloom.ts';

const renderer = new THREE.WebGLRenderer({ canvas });
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.ACESFilmicToneMapping;

const scene = new THREE.Scene();
scene.background = new THREE.Color('#161b2e');
scene.fog = new THREE.Fog('#161b2e', 9, 18);
const camera = new THREE.PerspectiveCamera(40, canvas.width / canvas.height, 0.5, 40);
camera.position.set(0, 3.8, 8);
camera.lookAt(0, 0.8, 0);

const sun = new THREE.DirectionalLight('#fff1dd', 2.6);
sun.position.set(4, 7, 3);
sun.name = 'Sun';
sun.castShadow = true;
scene.add(sun, new THREE.HemisphereLight('#9db8ff', '#30243a', 1.1));

function add<T extends THREE.Mesh>(name: string, mesh: T): T {
  scene.add(Object.assign(mesh, { name, castShadow: true }));
  (mesh.material as THREE.Material).name = name;
  return mesh;
}

const tiles = new THREE.CanvasTexture(checkers('#6a7391', '#565e7a'));
tiles.colorSpace = THREE.SRGBColorSpace;
const floor = add(
  'Floor',
  new THREE.Mesh(new THREE.CircleGeometry(4.6, 64), new THREE.MeshLambertMaterial({ map: tiles })),
);
floor.rotation.x = -Math.PI / 2;
floor.castShadow = false;
floor.receiveShadow = true;

const copper = new THREE.MeshStandardMaterial({ color: '#f08a4b', metalness: 0.3, roughness: 0.4 });
const knot = add('Knot', new THREE.Mesh(new THREE.TorusKnotGeometry(0.8, 0.26, 96, 12), copper));
knot.position.y = 1.6;

const neon = new THREE.MeshBasicMaterial({ color: new THREE.Color(0.6, 3, 4) });
const lamp = add('Lamp', new THREE.Mesh(new THREE.SphereGeometry(0.16, 16, 12), neon));

const pillars = add(
  'Pillars',
  new THREE.InstancedMesh(new THREE.BoxGeometry(0.4, 1, 0.4), new THREE.MeshStandardMaterial(), 24),
);
for (let index = 0; index < pillars.count; index++) {
  pillars.setColorAt(index, new THREE.Color().setHSL(index / pillars.count, 0.65, 0.45));
}

const composer = withBloom(renderer, scene, camera);
// Call detach() in the console to see a capture without the scene's names.
Object.assign(window, { detach: attach(scene, composer) });

const place = new THREE.Object3D();
animate((seconds) => {
  knot.rotation.set(seconds * 0.3, seconds * 0.5, 0);
  lamp.position.set(2.1 * Math.cos(seconds), 1.9, 2.1 * Math.sin(seconds));
  for (let index = 0; index < pillars.count; index++) {
    const angle = (index / pillars.count) * 2 * Math.PI;
    place.scale.y = 0.6 + 0.4 * Math.sin(3 * angle + 2 * seconds);
    place.position.set(3.2 * Math.cos(angle), place.scale.y / 2, 3.2 * Math.sin(angle));
    place.rotation.y = -angle;
    place.updateMatrix();
    pillars.setMatrixAt(index, place.matrix);
  }
  pillars.instanceMatrix.needsUpdate = true;
  composer.render();
});
