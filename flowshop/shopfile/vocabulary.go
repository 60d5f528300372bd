package shopfile

import "strings"

// vocabulary holds the words of headings in English, German, French, Spanish,
// Portuguese, Italian, Dutch, Polish, Czech, Turkish, Indonesian, Russian,
// Ukrainian, Chinese, Japanese and Korean. A phrase is written with hyphens.
var vocabulary = func() map[string]role {
	roles := map[string]role{}
	//nolint:misspell // not English
	for r, list := range map[role]string{
		filler: `of the on in at per de du des del di da do der für na по на п
			processing proc run cycle standard std planned data matrix table list sheet grand work
			procesamiento processamento traitement wykonania obróbki обработки выполнения`,
		idRole: `id ids name names no nr num number index idx code label key ref sku drawing serial sn s-n unnamed
			lp l-p lfd pos nummer bezeichnung nom numéro nombre nome código naam nazwa numer kod název číslo ad nama
			номер название наименование имя код назва п-п 序号 编号 名称 番号 번호`,
		jobRole: `job jobs jobid jobname order orders part parts product products item items article lot batch workpiece workorder work-order wo ticket
			auftrag aufträge auftragsnummer auftragsnr artikel artikelnummer teil produkt werkstück
			commande pièce produit travail travaux trabajo trabajos pedido orden pieza producto trabalho peça produto ordem
			lavoro ordine commessa prodotto opdracht zadanie zadania zlecenie zlecenia część części wyrób detal zakázka výrobek díl úloha
			iş sipariş ürün parça pekerjaan produk
			работа работы деталь детали заказ заказа изделие изделия задание задача партия робота замовлення виріб завдання
			工件 作业 订单 产品 ジョブ 製品 仕事 작업 제품`,
		instanceRole: `instance instances problem dataset scenario instanz instancia instancja`,
		stepRole: `step steps op ops operation operations stage stages phase process task tasks seq position rank
			schritt arbeitsgang vorgang stufe étape tâche tâches paso etapa operación proceso tarea tareas operação processo tarefa fase operazione stap
			krok etap operacja operacji operace adım işlem operasyon operasi proses
			шаг этап операция операции стадия операція крок 工序 阶段 工程 공정`,
		machineRole: `machine machines machineid mach mc m-c station stations workstation resource resources workcenter workcentre work-center work-centre equipment
			maschine maschinen arbeitsplatz anlage poste máquina máquinas maq estación recurso macchina macchine
			maszyna maszyny stanowisko stroj stroje pracoviště makine makina tezgah mesin
			машина машины станок станки станка оборудование прибор верстат 机器 设备 機器 機械 設備 기계 설비`,
		timeRole: `time times duration durations dur pt ptime pij proctime processingtime process-time runtime
			zeit zeiten dauer bearbeitungszeit bearbeitungszeiten temps durée tiempo tiempos duración tempo tempos duração durata tijd duur
			czas czasy trwania doba trvání süre süresi işlem-süresi waktu durasi
			время длительность продолжительность тривалість час 时间 加工时间 工时 時間 処理時間 加工時間 시간`,
		routeRole: `route routes routing routings sequence sequences machine-order machines-order
			reihenfolge maschinenfolge arbeitsplan gamme ruta rutas secuencia rota roteiro sequência percorso marszruta marszruty kolejność pořadí
			маршрут маршруты последовательность 路线 工艺路线 机器顺序`,
		maybeAside: `setup setups set-up changeover start end release ready arrival transport wait slack load capacity value size rate shift week year
			status colour color material category type entrega consegna
			rüstzeit rüstzeiten przezbrojenie переналадка наладка`,
		quantityRole: `qty quantity quantities amount count pieces pcs units demand lot-size batch-size
			menge anzahl stück stückzahl losgröße quantité cantidad quantidade quantità aantal ilość sztuk szt množství počet adet miktar jumlah
			количество кол-во шт кількість 数量 수량`,
		asideRole: `due duedate duedates deadline deadlines promised ship-by need-by date dates dd dj wj rj reldue releasedate release-time ready-time arrival-time start-time end-time finish-time
			weight weights priority priorities prio penalty cost costs price profit revenue tardiness lateness completion makespan cmax optimum seed bound critical
			note notes comment comments remark remarks description customer client owner
			termin liefertermin fälligkeit fällig datum gewicht priorität kosten preis kunde bemerkung bemerkungen kommentar beschreibung
			échéance délai poids priorité coût prix remarque commentaire fecha fecha-de-entrega data-de-entrega plazo peso prioridad costo coste precio cliente notas observaciones
			prazo prioridade custo preço scadenza waga priorytet koszt cena klient uwagi opis váha priorita zákazník poznámka teslim tarihi öncelik ağırlık
			срок сроки дата вес приоритет стоимость цена штраф клиент заказчик примечание комментарий термін вага пріоритет примітка
			交货期 交期 权重 优先级 备注 納期 優先度 備考 납기 비고`,
		statisticRole: `average avg mean median min max minimum maximum mittelwert durchschnitt moyenne promedio media średnia průměr среднее 平均`,
		totalRole: `total totals sum subtotal σ summe gesamt gesamtzeit insgesamt zwischensumme somme totaux suma soma totale totaal som razem łącznie ogółem
			celkem součet összesen toplam итого всего сумма итог разом всього сума 合计 总计 合計 합계`,
	} {
		for w := range strings.FieldsSeq(list) {
			roles[strings.Join(words(w), "")] = r
		}
	}
	return roles
}()

// letters have a role only before a number, as in J1, M2 and p3.
var letters = map[string]role{
	"j": jobRole, "z": jobRole, "m": machineRole, "м": machineRole, "o": stepRole, "p": timeRole, "t": timeRole,
}
