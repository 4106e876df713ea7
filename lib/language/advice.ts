import type { Translations } from './texts';

/** What the operator should do next. */
export const ADVICE = {
  "Check the adapter's USB cable, then scan the unit again.": [
    '检查适配器的 USB 线，然后重新扫描产品。',
    'Revise el cable USB del adaptador y escanee de nuevo la unidad.',
    'USB-Kabel des Adapters prüfen, dann erneut scannen.',
  ],
  'Check the wiring to the socket, then scan the unit again.': [
    '检查测试座的接线，然后重新扫描产品。',
    'Revise el cableado del zócalo y escanee de nuevo la unidad.',
    'Verkabelung der Aufnahme prüfen, dann erneut scannen.',
  ],
  'Check that the unit is seated and has power, then scan the unit again.': [
    '确认产品已放好并通电，然后重新扫描。',
    'Compruebe el asiento y la alimentación, y escanee de nuevo la unidad.',
    'Sitz und Versorgung prüfen, dann erneut scannen.',
  ],
  'Check that the recipe is the one for this product.': [
    '确认配方适用于此产品。',
    'Compruebe que la receta es la de este producto.',
    'Prüfen, ob das Rezept zu diesem Produkt gehört.',
  ],
  'Scan the unit again. If it happens twice, set the unit aside for an engineer.': [
    '重新扫描产品。若再次发生，请留给工程师处理。',
    'Escanee de nuevo. Si se repite, aparte la unidad para un ingeniero.',
    'Erneut scannen. Beim zweiten Mal für einen Ingenieur beiseitelegen.',
  ],
  'Its memory may not be written again. Set the unit aside for an engineer.': [
    '其存储器不得再写入，请留给工程师处理。',
    'Su memoria no admite más escrituras. Apártela para un ingeniero.',
    'Der Speicher darf nicht mehr beschrieben werden. Für einen Ingenieur beiseitelegen.',
  ],
  'Check the thermometer, then scan the unit again.': [
    '检查温度计，然后重新扫描产品。',
    'Revise el termómetro y escanee de nuevo la unidad.',
    'Thermometer prüfen, dann erneut scannen.',
  ],
  'Stop whatever shakes the bench, then scan the unit again.': [
    '排除工作台的振动，然后重新扫描产品。',
    'Detenga lo que haga vibrar la mesa y escanee de nuevo.',
    'Erschütterungen des Tisches abstellen, dann erneut scannen.',
  ],
  'A locked unit cannot be calibrated again. Scan the next unit.': [
    '已锁定的产品不能再校准，请扫描下一件。',
    'Una unidad bloqueada no se puede recalibrar. Escanee la siguiente.',
    'Ein gesperrter Prüfling lässt sich nicht neu kalibrieren. Den nächsten scannen.',
  ],
  'Check that the label belongs to the unit in the socket. If it does, call QA.': [
    '确认标签属于测试座中的产品。若是，请联系质量部门。',
    'Compruebe que la etiqueta es de esta unidad. Si lo es, avise a Calidad.',
    'Prüfen, ob das Etikett zu diesem Prüfling gehört. Wenn ja, die QS rufen.',
  ],
  "Check the unit's contacts, then scan the unit again.": [
    '检查产品的触点，然后重新扫描。',
    'Revise los contactos y escanee de nuevo la unidad.',
    'Kontakte prüfen, dann erneut scannen.',
  ],
  'Scan the unit to start again. If it happens twice, call an engineer.': [
    '扫描产品以重新开始。若再次发生，请联系工程师。',
    'Escanee para empezar de nuevo. Si se repite, avise a un ingeniero.',
    'Zum Neustart scannen. Beim zweiten Mal einen Ingenieur rufen.',
  ],
  'Call an engineer.': ['请联系工程师。', 'Avise a un ingeniero.', 'Einen Ingenieur rufen.'],
  'Clean the fixture, then scan the unit again. If other units fail too, ask for a survey.': [
    '清洁夹具后重新扫描。若其他产品也不合格，请申请测量夹具。',
    'Limpie el útil y escanee de nuevo. Si fallan otras, pida medir el útil.',
    'Vorrichtung reinigen, dann erneut scannen. Fallen auch andere durch, eine Vermessung anfordern.',
  ],
  'The poses are not known well enough for this limit. Ask for a survey.': [
    '姿态精度不足以满足此限值，请申请测量夹具。',
    'Las posiciones no se conocen lo bastante para este límite. Pida medir el útil.',
    'Die Lagen sind für diese Grenze zu ungenau bekannt. Eine Vermessung anfordern.',
  ],
  'If the bench was shaking, scan the unit again. If not, reject the unit.': [
    '若工作台有振动，请重新扫描；否则判为不良品。',
    'Si la mesa vibraba, escanee de nuevo. Si no, rechace la unidad.',
    'Hat der Tisch gewackelt, erneut scannen. Sonst aussortieren.',
  ],
  'Check that the same unit came back at each temperature. Call QA.': [
    '确认每个温度下都是同一件产品，并联系质量部门。',
    'Compruebe que era la misma unidad en cada temperatura. Avise a Calidad.',
    'Prüfen, ob es bei jeder Temperatur derselbe Prüfling war. Die QS rufen.',
  ],
  'Put the unit in the reject bin.': [
    '请将产品放入不良品箱。',
    'Ponga la unidad en la caja de rechazos.',
    'Prüfling in den Ausschussbehälter legen.',
  ],
  'Do not ship the unit. Put it in the socket and scan it again to settle the record.': [
    '不得出货。请放入测试座并重新扫描，以确认记录。',
    'No envíe la unidad. Colóquela y escanéela de nuevo para cerrar el registro.',
    'Nicht ausliefern. Einlegen und erneut scannen, um das Protokoll zu klären.',
  ],
  'Take the unit to its next temperature and scan it there. The socket is free.': [
    '将产品送至下一个温度后再扫描。测试座已空出。',
    'Lleve la unidad a la siguiente temperatura y escanéela allí. El zócalo está libre.',
    'Prüfling zur nächsten Temperatur bringen und dort scannen. Die Aufnahme ist frei.',
  ],
  'The station passed its golden check. Put the golden unit away.': [
    '工位通过了标准样件检查，请收好样件。',
    'La estación pasó el control. Guarde la unidad patrón.',
    'Referenzprüfung bestanden. Das Referenzteil wegräumen.',
  ],
  'The station failed its golden check. Clean the fixture and try again, or call QA.': [
    '工位未通过标准样件检查。请清洁夹具后重试，或联系质量部门。',
    'La estación no pasó el control. Limpie el útil y repita, o avise a Calidad.',
    'Referenzprüfung nicht bestanden. Vorrichtung reinigen und wiederholen oder die QS rufen.',
  ],
  'Take the unit out, and scan the next.': [
    '取出产品，扫描下一件。',
    'Retire la unidad y escanee la siguiente.',
    'Prüfling entnehmen und den nächsten scannen.',
  ],
  'The unit is locked and cannot be mended. Scrap it, and call an engineer.': [
    '产品已锁定且无法修复。请报废并联系工程师。',
    'La unidad está bloqueada y no tiene arreglo. Deséchela y avise a un ingeniero.',
    'Der Prüfling ist gesperrt und nicht zu retten. Verschrotten und einen Ingenieur rufen.',
  ],
  'Scan the unit to start again.': [
    '扫描产品以重新开始。',
    'Escanee la unidad para empezar de nuevo.',
    'Zum Neustart den Prüfling scannen.',
  ],
  'Keep clear of the positioner, and call an engineer.': [
    '请远离转台，并联系工程师。',
    'Aléjese del posicionador y avise a un ingeniero.',
    'Abstand zum Positionierer halten und einen Ingenieur rufen.',
  ],
  'The unit may be hot or cold. Call an engineer to the chamber.': [
    '产品可能很烫或很冷。请联系工程师检查温箱。',
    'La unidad puede estar caliente o fría. Avise a un ingeniero por la cámara.',
    'Der Prüfling kann heiß oder kalt sein. Einen Ingenieur zur Kammer rufen.',
  ],
  'Take iron and magnets away from the fixture, then scan the unit again.': [
    '将铁器和磁铁移离夹具，然后重新扫描产品。',
    'Aleje el hierro y los imanes del útil y escanee de nuevo.',
    'Eisen und Magnete von der Vorrichtung entfernen, dann erneut scannen.',
  ],
} satisfies Translations;
