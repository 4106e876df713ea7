import type { Translations } from './texts';

/** What the server tells an operator. */
export const MESSAGES = {
  Starting: ['正在启动', 'Iniciando', 'Start'],
  'Checking the unit': ['正在检查产品', 'Comprobando la unidad', 'Prüfling wird geprüft'],
  'Put the unit down for its self-test': [
    '请放下产品以进行自检',
    'Apoye la unidad para su autoprueba',
    'Prüfling für den Selbsttest ablegen',
  ],
  Fitting: ['正在拟合', 'Ajustando', 'Berechnung'],
  'Saving the record': ['正在保存记录', 'Guardando el registro', 'Protokoll wird gespeichert'],
  'Writing the block': ['正在写入数据块', 'Escribiendo el bloque', 'Block wird geschrieben'],
  Locking: ['正在锁定', 'Bloqueando', 'Sperren'],
  'Asking the unit what it holds': [
    '正在读取产品内容',
    'Leyendo el contenido de la unidad',
    'Inhalt des Prüflings wird gelesen',
  ],
  'Working out the angles': ['正在计算角度', 'Calculando los ángulos', 'Winkel werden berechnet'],
  'Waiting for the database': ['正在等待数据库', 'Esperando a la base de datos', 'Warten auf die Datenbank'],
  'Before trimming': ['微调之前', 'Antes del ajuste', 'Vor dem Abgleich'],
  'Rough gain': ['增益粗调', 'Ganancia gruesa', 'Grobverstärkung'],
  'Fine gain and offset': ['增益细调和偏移', 'Ganancia fina y desvío', 'Feinverstärkung und Offset'],
  '{what}, trial {n}': ['{what}，第 {n} 次', '{what}, intento {n}', '{what}, Versuch {n}'],
  'Checking the outputs from MTP': [
    '正在检查 MTP 设置下的输出',
    'Comprobando las salidas desde la MTP',
    'Ausgänge aus dem MTP werden geprüft',
  ],
  'Temperature {n} of {m}: {t} °C': [
    '第 {n} 个温度，共 {m} 个：{t} °C',
    'Temperatura {n} de {m}: {t} °C',
    'Temperatur {n} von {m}: {t} °C',
  ],
  'Next temperature: {t} °C.': [
    '下一个温度：{t} °C。',
    'Siguiente temperatura: {t} °C.',
    'Nächste Temperatur: {t} °C.',
  ],
  'Part 1 of 2: poses by hand, off the fixture': [
    '第 1 部分：不用夹具，手动摆放',
    'Parte 1 de 2: posiciones a mano, fuera del útil',
    'Teil 1 von 2: Lagen von Hand, ohne Vorrichtung',
  ],
  'Part 2 of 2: seating {n} of {m}': [
    '第 2 部分：第 {n} 次装夹，共 {m} 次',
    'Parte 2 de 2: asiento {n} de {m}',
    'Teil 2 von 2: Einlegen {n} von {m}',
  ],
  'Survey {n} of {name} is saved. Runs use it from now on.': [
    '{name} 的第 {n} 次测量已保存，此后的运行将使用它。',
    'La medición {n} de {name} está guardada. Se usará desde ahora.',
    'Vermessung {n} von {name} ist gespeichert und gilt ab jetzt.',
  ],
  'It holds an earlier block, unlocked. A pass replaces it.': [
    '其中有未锁定的旧数据块，合格后将被替换。',
    'Contiene un bloque anterior sin bloquear. Si es conforme, se sustituye.',
    'Enthält einen älteren, ungesperrten Block. Bei Gut wird er ersetzt.',
  ],
  'It holds a half-written block or other data, unlocked. A pass replaces it.': [
    '其中有未写完的数据块或其他数据，未锁定，合格后将被替换。',
    'Contiene un bloque incompleto u otros datos. Si es conforme, se sustituyen.',
    'Enthält einen halben Block oder andere Daten. Bei Gut werden sie ersetzt.',
  ],
  'This takes longer: the bench vibrates, or the unit is noisy. The scatter is {n} mg.': [
    '采集时间延长：工作台在振动，或产品噪声偏大。离散度为 {n} mg。',
    'Tarda más: el banco vibra o la unidad tiene ruido. La dispersión es de {n} mg.',
    'Es dauert länger: Der Tisch vibriert, oder der Prüfling rauscht. Die Streuung beträgt {n} mg.',
  ],
  'Lift the unit and seat it again.': [
    '请拿起产品并重新放好。',
    'Levante la unidad y vuelva a asentarla.',
    'Prüfling anheben und neu einlegen.',
  ],
  'This is too near an earlier pose. Turn the unit further.': [
    '与之前的姿态太接近，请再多转一些。',
    'Está muy cerca de una posición anterior. Gírela más.',
    'Zu nah an einer früheren Lage. Weiter drehen.',
  ],
  'You asked to redo it.': ['您要求重做。', 'Usted pidió repetirla.', 'Sie wollten sie wiederholen.'],
  'It disagrees with the other poses: it may not have been seated fully.': [
    '与其他姿态不一致：可能没有放到位。',
    'No concuerda con las demás: quizá no estaba bien asentada.',
    'Sie passt nicht zu den anderen Lagen: vielleicht lag der Prüfling nicht ganz an.',
  ],
  'The unit is in none of the poses, {n}° from {pose}.': [
    '产品不在任何姿态上，与{pose}相差 {n}°。',
    'La unidad no está en ninguna posición; a {n}° de {pose}.',
    'Der Prüfling ist in keiner Lage, {n}° neben {pose}.',
  ],
  'This is {other}, not {pose}.': [
    '这是{other}，不是{pose}。',
    'Esta es {other}, no {pose}.',
    'Das ist {other}, nicht {pose}.',
  ],
  'The operator stopped the run.': [
    '操作员中止了运行。',
    'El operario detuvo el ensayo.',
    'Der Bediener hat den Lauf abgebrochen.',
  ],
  'The station was shut down during the run.': [
    '运行期间工位被关闭。',
    'La estación se apagó durante el ensayo.',
    'Die Station wurde während des Laufs beendet.',
  ],
  'That command was for an earlier run.': [
    '该指令属于之前的运行。',
    'Esa orden era de un ensayo anterior.',
    'Dieser Befehl galt einem früheren Lauf.',
  ],
  'This step cannot be stopped. It finishes by itself.': [
    '此步骤无法中止，会自行完成。',
    'Este paso no se puede detener. Termina solo.',
    'Dieser Schritt lässt sich nicht anhalten. Er endet von selbst.',
  ],
  'The run has moved on from that step.': [
    '运行已过了该步骤。',
    'El ensayo ya pasó ese paso.',
    'Der Lauf ist schon weiter.',
  ],
  'Only a pose that has been captured can be redone.': [
    '只能重做已采集的姿态。',
    'Solo se puede repetir una posición ya capturada.',
    'Nur eine gemessene Lage lässt sich wiederholen.',
  ],
  'No pose is being asked for.': [
    '当前未要求任何姿态。',
    'No se pide ninguna posición.',
    'Es wird keine Lage verlangt.',
  ],
  'Nothing is running in this socket.': [
    '此测试座没有正在进行的运行。',
    'No hay nada en curso en este zócalo.',
    'In dieser Aufnahme läuft nichts.',
  ],
  'The station is shutting down.': ['工位正在关闭。', 'La estación se está apagando.', 'Die Station wird beendet.'],
  'This socket is busy. Finish or abort what it is doing first.': [
    '此测试座正忙，请先完成或中止当前操作。',
    'Este zócalo está ocupado. Termine o cancele primero.',
    'Diese Aufnahme ist belegt. Erst beenden oder abbrechen.',
  ],
  'Finish the units on this fixture before changing its recipe.': [
    '请先完成此夹具上的产品，再更换配方。',
    'Termine las unidades de este útil antes de cambiar la receta.',
    'Erst die Prüflinge dieser Vorrichtung beenden, dann das Rezept wechseln.',
  ],
  'The station stopped during the run of {serial}.': [
    '工位在 {serial} 运行期间停止。',
    'La estación se detuvo durante el ensayo de {serial}.',
    'Die Station blieb im Lauf von {serial} stehen.',
  ],
  'Nothing was written. Scan it again.': [
    '未写入任何内容，请重新扫描。',
    'No se escribió nada. Escanéela de nuevo.',
    'Nichts wurde geschrieben. Erneut scannen.',
  ],
  'Do not ship it until it has been scanned again.': [
    '重新扫描之前不得出货。',
    'No la envíe hasta escanearla de nuevo.',
    'Erst nach erneutem Scannen ausliefern.',
  ],
  'The end of the run was not saved. Scan the unit again.': [
    '运行结果未保存，请重新扫描产品。',
    'No se guardó el final del ensayo. Escanee de nuevo la unidad.',
    'Das Ende des Laufs wurde nicht gespeichert. Erneut scannen.',
  ],
  'The serial is empty. Scan the label on the unit.': [
    '序列号为空，请扫描产品上的标签。',
    'El número de serie está vacío. Escanee la etiqueta.',
    'Die Seriennummer ist leer. Das Etikett scannen.',
  ],
  'The serial has {n} characters; the most is {m}.': [
    '序列号有 {n} 个字符，最多 {m} 个。',
    'El número de serie tiene {n} caracteres; el máximo es {m}.',
    'Die Seriennummer hat {n} Zeichen; höchstens {m} sind erlaubt.',
  ],
  'The serial has {n} characters; the least is {m}.': [
    '序列号有 {n} 个字符，最少 {m} 个。',
    'El número de serie tiene {n} caracteres; el mínimo es {m}.',
    'Die Seriennummer hat {n} Zeichen; mindestens {m} sind nötig.',
  ],
  'The serial holds {what}. Only letters, digits and . _ : / + = @ # - are allowed.': [
    '序列号含有{what}。只允许字母、数字和 . _ : / + = @ # -。',
    'El número de serie contiene {what}. Solo se admiten letras, cifras y . _ : / + = @ # -.',
    'Die Seriennummer enthält {what}. Erlaubt sind nur Buchstaben, Ziffern und . _ : / + = @ # -.',
  ],
  'a space': ['空格', 'un espacio', 'ein Leerzeichen'],
  'the invisible character {code}': [
    '不可见字符 {code}',
    'el carácter invisible {code}',
    'das unsichtbare Zeichen {code}',
  ],
  'The serial has no letter or digit.': [
    '序列号中没有字母或数字。',
    'El número de serie no tiene letras ni cifras.',
    'Die Seriennummer hat weder Buchstaben noch Ziffern.',
  ],
  'The serial must start with {prefix}. Is this the right label?': [
    '序列号必须以 {prefix} 开头。标签对吗？',
    'El número de serie debe empezar por {prefix}. ¿Es la etiqueta correcta?',
    'Die Seriennummer muss mit {prefix} beginnen. Ist es das richtige Etikett?',
  ],
  'The lot {subject}': ['批次 {subject}', 'El lote {subject}', 'Das Los {subject}'],
  '{what} is on hold ({why}). Only QA can release it.': [
    '{what} 已被扣留（{why}）。只有质量部门可以放行。',
    '{what} está en espera ({why}). Solo Calidad puede liberarlo.',
    '{what} ist zurückgestellt ({why}). Nur die QS kann freigeben.',
  ],
  '{what} is scrapped ({why}). Only QA can release it.': [
    '{what} 已报废（{why}）。只有质量部门可以放行。',
    '{what} se ha desechado ({why}). Solo Calidad puede liberarlo.',
    '{what} ist Ausschuss ({why}). Nur die QS kann freigeben.',
  ],
  '{serial} has used up its retests. Only QA can allow more.': [
    '{serial} 的重测次数已用完。只有质量部门可以批准再测。',
    '{serial} ha agotado sus repeticiones. Solo Calidad puede permitir más.',
    '{serial} hat keine Wiederholung mehr. Nur die QS kann weitere erlauben.',
  ],
  '{serial} is being calibrated on station {station}, socket {socket}.': [
    '{serial} 正在工位 {station} 的测试座 {socket} 上校准。',
    '{serial} se está calibrando en la estación {station}, zócalo {socket}.',
    '{serial} wird an Station {station}, Aufnahme {socket}, kalibriert.',
  ],
  '{serial} is parked in a run on the fixture {fixtureName}. Finish or abort it there.': [
    '{serial} 暂存于夹具 {fixtureName} 的运行中，请在那里完成或中止。',
    '{serial} tiene un ensayo aparcado en el útil {fixtureName}. Termínelo o cancélelo allí.',
    '{serial} ist in einem Lauf auf der Vorrichtung {fixtureName} geparkt. Dort beenden oder abbrechen.',
  ],
  '{what} Scan a golden unit.': [
    '{what}请扫描标准样件。',
    '{what} Escanee una unidad patrón.',
    '{what} Ein Referenzteil scannen.',
  ],
  'This socket must pass a golden check before its first unit.': [
    '此测试座在测第一件产品前须通过标准样件检查。',
    'Este zócalo debe pasar un control con patrón antes de su primera unidad.',
    'Diese Aufnahme braucht vor dem ersten Prüfling eine Referenzprüfung.',
  ],
  'This socket failed its last golden check.': [
    '此测试座上次标准样件检查不合格。',
    'Este zócalo no pasó su último control con patrón.',
    'Diese Aufnahme hat die letzte Referenzprüfung nicht bestanden.',
  ],
  "This socket's golden check is overdue: one is due every {n} h.": [
    '此测试座的标准样件检查已逾期：每 {n} 小时须检查一次。',
    'El control con patrón ha vencido: toca cada {n} h.',
    'Die Referenzprüfung ist überfällig: sie ist alle {n} h nötig.',
  ],
  'That badge and PIN, or name and password, do not match.': [
    '工牌与 PIN 码或用户名与密码不匹配。',
    'La credencial y el PIN, o el usuario y la contraseña, no coinciden.',
    'Ausweis und PIN oder Name und Passwort passen nicht zusammen.',
  ],
  'Too many tries. Wait {n} min.': [
    '尝试次数过多，请等待 {n} 分钟。',
    'Demasiados intentos. Espere {n} min.',
    'Zu viele Versuche. {n} Min. warten.',
  ],
  'The station does not answer. Is it still running?': [
    '工位没有响应。它还在运行吗？',
    'La estación no responde. ¿Sigue en marcha?',
    'Die Station antwortet nicht. Läuft sie noch?',
  ],
  'The database cannot be reached ({why}).': [
    '无法连接数据库（{why}）。',
    'No se puede acceder a la base de datos ({why}).',
    'Die Datenbank ist nicht erreichbar ({why}).',
  ],
  'There is no port {port}: the adapter is unplugged.': [
    '没有端口 {port}：适配器未插入。',
    'No existe el puerto {port}: el adaptador está desenchufado.',
    'Es gibt keinen Port {port}: der Adapter ist abgezogen.',
  ],
  'The adapter on {port} was unplugged.': [
    '{port} 上的适配器被拔出。',
    'Se desenchufó el adaptador de {port}.',
    'Der Adapter an {port} wurde abgezogen.',
  ],
  'Leave the unit flat while its zero is found': [
    '正在查找零点，请保持产品平放',
    'Deje la unidad plana mientras se busca su cero',
    'Prüfling flach liegen lassen, der Nullpunkt wird gesucht',
  ],
  'The fall was too short. Drop it again.': [
    '下落时间太短，请再来一次。',
    'La caída fue muy corta. Repítala.',
    'Der Fall war zu kurz. Noch einmal fallen lassen.',
  ],
  'Sweep: {n} of {m}': ['扫描：第 {n} 个，共 {m} 个', 'Barrido: {n} de {m}', 'Abtastung: {n} von {m}'],
  'An engineer is inspecting this socket': [
    '工程师正在检查此测试座',
    'Un ingeniero inspecciona este zócalo',
    'Ein Ingenieur untersucht diese Aufnahme',
  ],
  'The chamber may not be at its safe temperature.': [
    '温箱可能未处于安全温度。',
    'Puede que la cámara no esté a su temperatura segura.',
    'Die Kammer steht vielleicht nicht auf ihrer sicheren Temperatur.',
  ],
} satisfies Translations;
