import type { Translations } from './texts';

export const RUNS = {
  'front pose': ['正面姿态', 'pose frontal', 'Frontlage'],
  'right-side pose': ['右侧姿态', 'pose del lado derecho', 'Lage auf der rechten Seite'],
  'Stand it on its front': ['将其正面朝下立放', 'Apóyela sobre su frente', 'Auf die Front stellen'],
  'Stand it on its right side': ['将其右侧朝下立放', 'Apóyela sobre su lado derecho', 'Auf die rechte Seite stellen'],
  'The unit is not standing on a side.': [
    '产品未侧立。',
    'La unidad no está apoyada sobre un lado.',
    'Der Prüfling steht auf keiner Seite.',
  ],
  'It seemed to stand on another side.': [
    '产品似乎立在了另一侧。',
    'Parecía apoyada sobre otro lado.',
    'Er schien auf einer anderen Seite zu stehen.',
  ],
  'The unit lies on its housing, not in {pose}.': [
    '产品平放在外壳上，不在{pose}。',
    'La unidad descansa sobre su carcasa, no en {pose}.',
    'Der Prüfling liegt auf seinem Gehäuse, nicht in {pose}.',
  ],
  'If the unit stood on the side that was asked for, its chip is not mounted as the recipe says. Call an engineer.': [
    '若产品确实按要求的一侧立放，则其芯片的安装方向与配方不符。请呼叫工程师。',
    'Si la unidad estaba sobre el lado pedido, su chip no está montado como dice la receta. Llame a un ingeniero.',
    'Stand der Prüfling auf der verlangten Seite, ist sein Chip nicht wie im Rezept montiert. Ingenieur rufen.',
  ],
  'The unit in the socket is not the one that was measured as {serial}.': [
    '测试座中的产品不是以 {serial} 测量过的那一件。',
    'La unidad del zócalo no es la que se midió como {serial}.',
    'Der Prüfling in der Aufnahme ist nicht der, der als {serial} gemessen wurde.',
  ],
  'It was parked with no mark to know it by, so it starts again at the first temperature.': [
    '它暂存时没有可供识别的标记，因此从第一个温度重新开始。',
    'Se aparcó sin una marca que la identifique, así que empieza de nuevo en la primera temperatura.',
    'Er wurde ohne Kennzeichen geparkt und beginnt daher wieder bei der ersten Temperatur.',
  ],
} satisfies Translations;
