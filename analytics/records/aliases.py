"""What labs, vendors and asset systems call each column, most telling name first.

Case, accents, spaces and the usual slips (th/t, y/i, doubled letters) are ignored when a header
is matched, so each name is listed once. A key `table.column` applies to that table alone.
"""

_NAMES = {
    "transformer": """
        transformer id, transformer name, equipnum, equipment number, equipment id, equipment no,
        asset number, assetnum, asset id, asset no, unit id, unit number, unit no, unit name, equnr,
        equipment, equip, eqp, eqpt, eq id, eq no, asset, trafo, xfmr, xfrmr, xfr, tx, txf, trf,
        tr id, tr no, trans id, transf, power transformer, apparatus, transformator, transformateur,
        transformador, betriebsmittel, equipement, appareil, equipo, equipamento, ativo, activo,
        变压器, 变压器名称, 变压器编号, 设备名称, 设备编号, 设备编码, 主变, 主变名称, 设备, 變壓器,
        functional location, functional loc, func loc, floc, sap functional loc, sap func loc,
        tplnr, technischer platz, plant number, plant no,
        plant id, plant ref, plant code, 运行编号, 调度编号,
        repère, designation, device, bank, unit, unite, unidad,
        unidade, anlage, gerät, tag,
        name, bezeichnung, nom, nombre, nome, 名称, id, 编号""",
    "date": """
        sample date, date sampled, sampled, sampled on, sampled at, sampling date, date of sample,
        date of sampling, sample dt, samp date, samp dt, smpl date, smpl dt, smp date, sample taken,
        date taken, collection date, date collected, collected, draw date, date drawn,
        probenahme, probenahmedatum, probedatum, probendatum, entnahmedatum, datum der probenahme,
        date de prélèvement, date prélèvement, prélèvement, date d'échantillonnage,
        fecha de extracción, fecha extracción,
        fecha de muestreo, fecha muestreo, fecha de muestra, fecha muestra, fecha de toma,
        data da coleta, data de coleta, data coleta, data da amostragem, data de amostragem,
        data da amostra, 取样日期, 采样日期, 取样时间, 采样时间, survey date, event date,
        inspection date,
        measurement date, measure date, meas date, reading date, date measured, measured at,
        messdatum, date, date time, timestamp, sample time, datum, zeitstempel, zeitpunkt,
        horodatage, fecha, fecha hora, fecha y hora, data, data hora, 日期, 监测时间, 采集时间,
        dt, ts, test date, date tested, tested, test dt, analysis date, date analysed,
        date analyzed, analysed, analyzed, lab test date, prüfdatum, analysedatum, date d'analyse,
        fecha de análisis, data da análise, 试验日期, 分析日期, 检测日期, 试验时间,
        result date""",
    "fleet": "peer group, flotte, flota, frota, parc, 设备组",
    "site": """
        substation, substn name, substn, subst, station, sub, standort, umspannwerk, poste,
        subestación, subestação, 变电站, 变电站名称, 站名, 厂站, plant, location, ubicación,
        emplazamiento, local, ort, se""",
    "manufacturer": """
        mfr, mfg, mfgr, manuf, manufact, make, maker, oem, herst, hersteller, fabricant,
        constructeur, fabricante, marca, 制造厂, 制造厂家, 生产厂家, 厂家, 制造商""",
    "year": """
        year of manufacture, year manufactured, manufacture year, manufacturing year, year mfg,
        mfg year, mfr year, yr mfg, mfg yr, manuf year, yom, build year, built, construction year,
        year of construction, date of manufacture, manufacture date, mfg date, manufactured,
        vintage, baujahr, baujj, herstelljahr, année de fabrication, año de fabricación,
        ano de fabricação, 制造年份, 出厂年份, 出厂日期, 生产日期, year installed, install year,
        installation year, install date, installation date, commissioned, commissioning year,
        commissioning date, in service date, inbetriebnahme, mise en service, 投运日期, 投运年份,
        yr, jahr, année, año, ano, 年份""",
    "mva": """
        rated mva, mva rating, mva ratings, max mva, top mva, nameplate mva, rated kva, kva rating,
        kva ratings, kva, power rating, rated capacity, nennleistung, bemessungsleistung,
        puissance assignée, puissance nominale, potencia nominal, 额定容量, rating, capacity, power,
        size, leistung, puissance, potencia, 容量""",
    "kv": """
        rated kv, kv rating, kv ratings, rating kv, rated voltage, hv kv, primary kv, pri kv,
        high kv, max kv, kv class, hv voltage, high voltage, primary voltage, voltage class,
        voltage rating, voltage level, voltage ratio, nominal voltage, operating voltage,
        nennspannung, oberspannung, bemessungsspannung, tension assignée, tension nominale,
        tension primaire, tensión nominal, tensão nominal, 额定电压, 电压等级, hv, voltage,
        spannung, tension, voltaje, tensão, 电压""",
    "cooling": """
        cooling type, cooling class, kühlung, kühlart, refroidissement, refrigeración,
        enfriamiento, refrigeração, resfriamento, 冷却方式""",
    "paper": "paper type, insulation paper, papier, papel, 绝缘纸",
    "fluid": """
        fluid type, oil type, liquid type, insulating fluid, insulating liquid, liquid, ölsorte,
        öltyp, isolierflüssigkeit, type d'huile, fluide, tipo de aceite, tipo de óleo, fluido,
        油种, 绝缘油类型""",
    "mains_hz": """
        rated frequency, frequency, freq, hz, frequenz, netzfrequenz, fréquence, frecuencia,
        frequência, 额定频率, 频率""",
    "impedance_percent": """
        impedance voltage, short circuit impedance, percent impedance, impedance hx, imp, uk, ucc,
        z, kurzschlussspannung, tension de court circuit, impedancia, 短路阻抗, 阻抗电压""",
    "importance": "criticality, wichtigkeit, criticité, importancia, criticidad, 重要性, 重要度",
    "status": """
        in service, service status, operating status, asset status, equipment status, state,
        betriebsstatus, statut, état, estado, situação, 运行状态, 状态""",
    "serial": """
        serialnum, serial no, serial nr, ser no, ser num, sernr, serge, sn, mfr serial,
        seriennummer, fabriknummer, fabr nr, fab nr, fabrikationsnummer, numéro de série,
        no de série, n de série, número de serie, serie, 出厂编号, 序列号""",
    "top_oil_rise": "top oil temperature rise, 顶层油温升",
    "hot_spot_rise": "hot spot gradient",
    "withstand_pu": "withstand",
    "compartment": """
        tank, oil compartment, comp, kessel, ölraum, compartiment, cuve,
        compartimento, tanque, 油室,
        apprtype, apparatus type, equipment type, equip type, eqp type, eq type, asset type,
        asset class, equipment class, equip class, equipment category, equip category,
        asset category, plant type, object type, component, unit type, device type, gerätetyp,
        type d'équipement, tipo de equipo, tipo de equipamento, 设备类型,
        sample point, sampling point,
        sample port, sample pt, sample location, sampled from, oil source, entnahmestelle,
        point de prélèvement, punto de muestreo, ponto de coleta, 取样部位, 取样位置, type""",
    "phase": "phase id, phs, fase, 相别, 相位",
    "source": "data source, sample source, quelle, fuente, fonte, 数据来源, 来源",
    "excluded": "exclude, is excluded, ignore, ausgeschlossen, exclu, excluido, 排除",
    "baseline": "is base, is baseline",
    "sample_id": """
        sample no, sample num, sample nr, sample ref, sample code, lab number, lab no, lab id,
        lab ref, lab sample id, lab report num, report number, report no, probennummer, proben nr,
        numéro d'échantillon, número de muestra, número da amostra, 样品编号, sample,
        container id""",
    "h2": "hydrogen, wasserstoff, hidrogênio, 氢气, 氢, 氫氣, hyd, hydr",
    "ch4": "methane, 甲烷, methene, mathane, meth",
    "c2h6": "ethane, äthan, 乙烷",
    "c2h4": "ethylene, ethene, äthylen, äthen, 乙烯, ethelene, ethelyne, ethlyene, ethylyne",
    "c2h2": """
        acetylene, ethyne, azetylen, äthin, 乙炔, acetelene, acetelyne, acetlyene, acetylyne,
        actylene, acytelene, acetyl, acet""",
    "co": """
        carbon monoxide, carb monox, carbon mono, monoxide, kohlenmonoxid, kohlenstoffmonoxid,
        monoxyde de carbone, oxyde de carbone, monóxido de carbono, monóxido carbono, 一氧化碳,
        carbon monox, carb mon, carb mono, carb monoxide, c monoxide, c0""",
    "co2": """
        carbon dioxide, carb diox, carbon diox, dioxide, kohlendioxid, kohlenstoffdioxid,
        dioxyde de carbone, gaz carbonique, dióxido de carbono, dióxido carbono,
        bióxido de carbono, anhídrido carbónico, gás carbônico, 二氧化碳, carb di, carb dio,
        carb dioxide, c dioxide, c02""",
    "o2": "oxygen, sauerstoff, oxigênio, 氧气, 氧, oxy, oxyg",
    "n2": "nitrogen, stickstoff, azote, nitrogênio, azoto, 氮气, 氮, nit, nitr",
    "water": """
        h2o, h20, moisture, moistur, moist, mst, karl fischer, kf, d1533, wasser, wassergehalt,
        feuchte, teneur en eau, eau, agua, contenido de agua, humedad, teor de água, umidade, 微水,
        水分, 含水量, 微水含量""",
    "bdv": """
        dielectric breakdown voltage, dielectric breakdown, dielectric strength,
        dielectric rigidity, electric strength, elec strength, breakdown strength, dielec,
        breakdown, bd voltage, dbv, dielectric, diel,
        diel strength, rd,
        diel str, durchschlagspannung, durchschlagsspannung, tension de claquage,
        rigidité diélectrique, rigidez dieléctrica, rigidez dielétrica, tensión de ruptura,
        击穿电压, 耐压, iec156, iec60156, d1816 2, d1816, d1816 1, d877""",
    "acidity": """
        acid number, acidnum, acid no, acid value, total acid number, total acidity, acid, tan,
        neutralization number, neutralisation number, neutralization value, neutralisation value,
        neutralization, neutralisation, neut, nn, d974,
        neutralisationszahl, säurezahl, nz, acidité, indice d'acide,
        indice d'acidité, acidez, índice de acidez, número de neutralización,
        índice de neutralização, ind neutr, 酸值""",
    "ift": """
        interfacial v, interfacial, int tension, d971, grenzflächenspannung, tension interfaciale,
        tensión interfacial, tensão interfacial, 界面张力, interfac tens""",
    "colour": "color, color number, colour number, d1500, farbe, farbzahl, couleur, cor, 色度",
    "dissipation": """
        pf25, df25, power factor, pwr factor, pwr fctr, pwr fact,
        dielectric dissipation factor, ddf, tan delta, tan d, tg delta,
        loss factor, pf, df, d924, verlustfaktor, facteur de dissipation, facteur de pertes,
        factor de potencia, factor de disipación, fator de potência, fator de perdas, 介损,
        介质损耗因数""",
    "furan": """
        2 fal, fal, furfural, 2 furfural, 2 furaldehyde, furaldehyde, furfuraldehyde,
        2 furfuraldehyde, furfuraldehído, 2 furaldehído, 糠醛, ffa, furans, furanos""",
    "dp": """
        degree of polymerization, polymerisationsgrad, degré de polymérisation,
        grado de polimerización, grau de polimerização, 聚合度""",
    "rms": """
        rms velocity, velocity rms, v rms, root mean square, effektivwert, valeur efficace,
        valor eficaz, 均方根, 有效值""",
    "rmsd": "rms deviation, root mean square deviation, 均方根偏差",
    "load_pu": """
        load factor, loading, load current, utilisation, utilization, last, auslastung, belastung,
        charge, carga, carregamento, 负载率, 负荷率, 负荷, 负载""",
    "ambient": """
        ambient temp, amb temp, amb, t amb, air temperature, air temp, outside temperature,
        env tmp, umgebungstemperatur, aussentemperatur, température ambiante, temperatura ambiente,
        环境温度""",
    "hot_spot": """
        hot spot temp, hottest spot, winding hot spot, winding hot spot temperature, hst, hp tmp,
        winding temperature, winding temp, wti, heisspunkt, heisspunkttemperatur, point chaud,
        punto caliente, ponto quente, 热点温度""",
    "events.kind": """
        event, event type, type, activity, work type, action, ereignis, art, événement, evento,
        tipo, 事件, 事件类型, 类型""",
    "events.text": """
        description, note, notes, comment, comments, remarks, details, beschreibung, bemerkung,
        commentaire, descripción, descrição, observaciones, 描述, 备注""",
    "current_pu": """
        fault current, short circuit current, through fault current, kurzschlussstrom,
        fehlerstrom, courant de défaut, corriente de falla, corrente de falta, 短路电流""",
    "fault_currents.kind": "fault type, type, fault, fehlerart, type de défaut, tipo, 故障类型",
    "aspect": "criterion, aspekt, aspecto",
    "rank": "ranking, rang, rango, 排名",
    "fault": """
        actual, actual fault, act, known fault, true fault, fault type, fault class, fault code,
        label, class, type, fehler, fehlerart, défaut, falla, falha, 故障类型, 故障""",
    "lifetimes.time": "lifetime, life, duration, age at failure, age, lebensdauer, durée, 寿命",
    "lifetimes.event": "failure, observed, status, censored, ausfall, défaillance, falla, 失效",
    "entry": "entry age, age at entry, left truncation, truncation",
    "age": "alter, edad, idade, 役龄, 运行年限",
    "hi": "computed hi, mean hi, zustandsindex, indice de santé, índice de salud, 健康指数",
    "samples": "n, count, number of samples, sample count, sample size, anzahl, 样本数",
}


def split_names(names: str) -> tuple[str, ...]:
    """The entries of a comma-separated list that may run over several lines."""
    return tuple(" ".join(name.split()) for name in names.split(",") if name.strip())


def aliases_of(table: str, column: str) -> tuple[str, ...]:
    return split_names(_NAMES.get(f"{table}.{column}", _NAMES.get(column, "")))
