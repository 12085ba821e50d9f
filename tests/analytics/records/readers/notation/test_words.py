"""Headers, labels, dates and cells in nine languages."""

import random

import pytest

from analytics.records.aliases import LANGUAGES, entries, names_of, section
from analytics.records.readers.cells import Cells
from analytics.records.readers.notation.choices import breakdown_method, choice_named
from analytics.records.readers.notation.dates import are_dates, parse_dates
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.numbers import State, parse_numbers
from analytics.records.tables import GASES, OIL_TESTS, TABLES

HEADERS = {
    ("oil", "h2"): """
        H2 (ppm v/v)|Hydrogen H2 ASTM D3612-C|Водород, H2, % об.|Н2, мкл/л|Hidrógeno (H2) µL/L|
        氫氣(H2)|H2/(μL·L-1)|φ(H2)/10-6|Konsentrasi H2|Idrogeno H2 (µl/l)|
        Hydrogen Gas Concentration|hydrogenPpm|Wasserstoffgehalt|GAS_H2_PPM|Hydrogen ppm (H2)|
        Hidrog.|H₂ [μl/l]|H2 (ul/L)|vl_h2|Hydrogen (ppm) IEC 60567|Gas Hidrogen (H2)|H2 Conc.|
        Conc. H2|1. Hydrogen|QT_HIDROGENIO|Hydrogen Level (ppm)""",
    ("oil", "c2h2"): """
        С2Н2|Ацетилен С2Н2|Acetylene/Acetileno|Asetilena (C2H2)|Acetil.|Ethin (Acetylen) C2H2|
        C2H2 %об|Acetylen|Acytilene|Etino""",
    ("oil", "c2h4"): """
        Ethen (Ethylen)|Etil.|Этилен (C2H4)|Ethilen|Etilene""",
    ("oil", "co"): """
        СО|Monóx. carb.|Оксид углерода СО|Karbonmonoksida|Kohlenstoffmonoxid CO|
        Carbon_Monoxide_ppm|Mon. de carbono|Carbonmonoxide|Carbon monoxyde|Monoxide de carbone""",
    ("oil", "co2"): """
        СО2|Dióx. de carbono|Anidride carbonica CO2|Carbondioxide|Углекислый газ (CO2)|
        Carbon dioxyde|Диоксид углерода, СО₂""",
    ("oil", "water"): """
        Water Content (mg/kg) IEC 60814|Kadar Air (ppm)|Влагосодержание, г/т|
        Contenido de humedad (ppm)|Teor de Água no Óleo (ppm)|Contenuto di acqua|
        Wassergehalt bei Entnahme|油中水分(mg/L)|Moisture in Oil|Water ASTM D-1533|Water KF|
        Teneur en eau (mg/kg) CEI 60814|Water content ppm w/w|Moisture Content (ppm) D1533B|
        Humedad en aceite|Содержание воды|Water (ppm wt)|WaterContent|Cont. agua|
        H2O (Karl Fischer)|Water_cont|Water by Karl Fischer|Moisure|Moistrue""",
    ("oil", "bdv"): """
        Tegangan Tembus (kV/2,5mm)|Пробивное напряжение, кВ|Uпр, кВ|Rig. Diel. (kV)|
        Rigidez Dielétrica NBR IEC 60156|Tensione di scarica kV|
        Durchschlagspannung [kV/2,5 mm]|击穿电压/kV|Dielectric Breakdown D-877|
        Break Down Voltage|B.D.V.|BDV Avg (kV)|Tension de claquage (kV) CEI 60156|DBV (kV)|
        Rigidez dieléctrica ASTM D-1816 (2 mm)|Проб. напр., кВ|Breakdown V|Oil BDV|
        Electric Strength (BDV) kV rms|Dielectric 1816|Dielectric877|diel_d1816_2mm|
        Voltage breakdown|Dielectric Str. kV|Пробивное напряжение масла по ГОСТ 6581, кВ|
        BDV (KV) at 2.5mm gap|Dielectic Strength""",
    ("oil", "acidity"): """
        Acidity test value|Кислотное число, мг КОН/г|Kadar Asam (mgKOH/g)|
        Núm. de neutralización|Índice de Acidez (mg KOH/g óleo)|Neutralisationszahl mgKOH/g Öl|
        酸值(以KOH计)/(mg/g)|Numero di neutralizzazione|Neut. No.|Acid No. D974|
        Total Acid Number (TAN)|IN (mgKOH/g)|Acidity (mg of KOH/g)|
        Neutralization Number (Acidity)|Кислотное число, мг КОН/г масла|Ind. Neutral.|
        Acid mg KOH/gm""",
    ("oil", "ift"): """
        Tegangan Antar Muka (dyne/cm)|Tens. Interf.|TI (mN/m)|Inter Facial Tension|
        界面张力(25℃)/(mN/m)|Tensão Interfacial a 25°C (dina/cm)|I.F.T.|
        Interfacial Tension @ 27°C (N/m)|Grenzflächenspannung ISO 6295""",
    ("oil", "dissipation"): """
        FP 25°C (%)|Factor de potencia a 25 °C|Tan Delta at 25°C|tgδ при 20°С, %|
        Liquid Power Factor 25C|Fat. Pot. 25°C|Verlustfaktor tan δ|PF@25|PowerFactor25C|
        Dissipation factor (tan δ)""",
    ("oil", "furan"): """
        2-FAL (2-Furfural) ppb|2-furaldehído (ppb)|Furan 2FAL|糠醛含量(mg/L)|
        Furan (2-Furaldehyde)|2-Furfural (2FAL) µg/kg|Furanos (2FAL)|FAL2""",
    ("oil", "colour"): """
        Color ASTM D1500|Warna Minyak|Цвет, ед. ЦНТ|Colour No.|Cor ASTM|Farbzahl ISO 2049""",
    ("oil", "oil_temperature"): """
        fluidtempc|Oil Temp (°C)|Temp. do Óleo|Temp. aceite °C|Öltemp.|Suhu Minyak (°C)|
        Температура масла, °С|油温(℃)|Top Oil Temp|T° aceite|Temp. Amostra|Temp|Oil Temp F|
        Temp. olio|Sample Temp. (deg C)|Temp. huile""",
    ("oil", "date"): """
        Fecha de la muestra|F. Muestreo|Fec. muestreo|Dt. Coleta|DT_COLETA|Tgl. Pengujian|
        Дата отбора пробы масла|Data prelievo|Date du prélèvement|Datum der Probenentnahme|
        Sampling Date/Time|Date of Oil Sampling|SMPL_DATE|Date Sample Taken|Test Date|
        取样日期 Sampling date|Fecha de toma de la muestra|FECHA_MUESTREO|
        Tanggal Pengambilan Sample|Date prélèv.|Probenahme am|Data de Amostragem (dd/mm/aaaa)|
        sample_date_time|Date & Time|Tanggal Sample|DateTime""",
    ("oil", "transformer"): """
        Nº do Equipamento|ID Transformador|Código del equipo|Nama Trafo|No. Trafo|
        Диспетчерское наименование|Наименование оборудования|Trasformatore|Sigla macchina|
        Trafonummer|Nom du transformateur|主变编号|Transformer No|TX Name|Equipment Tag|
        Trafo ID|Transformer Identification|Transformer Code|Tr. No.|ID_TRAFO|Nº Trafo|
        Transformer #|Наименование тр-ра|Transformer Designation|CD_EQUIPAMENTO|
        Equipment Description|Transfomer""",
    ("oil", "serial"): """
        Зав. №|Заводской №|No. Seri|N° de Serie|Nº Série|Matricola n.|Fabr.-Nr.|Serial #|
        N° série|Nro. Serie|Num. Serie|Serial Number Trafo|N/S|Mfr. Serial No.""",
    ("oil", "compartment"): """
        Место отбора пробы|Titik Pengambilan Sampel|Punto de muestra|Ponto de Amostragem|
        Sampling Pt|Compartment Name""",
    ("oil", "site"): """
        Nama GI|Наименование ПС|S/E|Sub-Station|Nombre Subestación|所属变电站|
        Name of Substation|Sub Name|SE""",
    ("transformers", "mva"): """
        Pot. instalada (MVA)|Мощность, кВА|Sном, МВ·А|Daya (MVA)|Kapasitas (kVA)|
        Potenza nom. [kVA]|额定容量(kVA)|Puissance (kVA)|Sn (MVA)|Capacity in MVA|Pot. (MVA)|
        Potencia ONAF (MVA)|Rating MVA""",
    ("transformers", "kv"): """
        HV rated|Uном, кВ|Tensión AT (kV)|Teg. Primer (kV)|Tensão Prim. (kV)|Un (kV)|
        电压等级(kV)|Tension HTA|Um (kV)|Voltage HV kV|U1 (kV)|Prim. Volt.""",
    ("transformers", "year"): """
        Año de fab.|Ano Fab.|Год вып.|Thn. Pembuatan|Anno costr.|Yr of Mfg|Year of Mfg.|
        Mfd Year|Date of Mfg|Année fab.|Manuf. Date|Year Built|Tahun Pembuatan Trafo""",
    ("transformers", "manufacturer"): """
        Manufacturer company|Завод-изготовитель|Merk Trafo|Make/Manufacturer|Manufacturer Name""",
    ("transformers", "cooling"): """
        Type of cooling|Tipo de Refrig.|Sistem Pendinginan""",
    ("loading", "top_oil"): """
        OTI|Top oil (°C)|Oil Temp|Temp. Óleo (°C)|Температура ВСМ|顶层油温(℃)|TopOilTemp|
        Top-oil temperature|T_oil|OT""",
    ("loading", "ambient"): """
        ATI|Temp. Amb. (°C)|Tamb|T amb.|Suhu Lingkungan|Темп. окр. среды|AmbientTemp|
        Ambient Air Temperature""",
    ("loading", "hot_spot"): """
        WTI|Hotspot|Hot Spot Temperature (°C)|Temp. Enrolamento|Температура ННТ|
        Winding Temp HV|Temperatura del punto caliente""",
    ("loading", "load_pu"): """
        Load (%)|Beban (%)|Загрузка, %|Carregamento (pu)|Load MVA|Нагрузка, МВт|% Load|
        Carico (A)|Percent loading""",
}
LOOKALIKES = """
    H2 score|Skor H2|Bobot CH4|Nilai Batas H2|H2 Nota|Puntaje acidez|Балл H2|
    Оценка влагосодержания|H2 граничное|Скорость роста H2, %/мес|H2注意值|H2评分|乙炔/乙烯|
    总烃|Limite H2|H2 soglia|Rapporto CH4/H2|Classe H2|Kelas Tegangan Tembus|
    Bewertung Wassergehalt|Wassergehalt bei 20°C|Umidade relativa|Humedad relativa|
    Humedad ambiente|Влажность воздуха|Kelembaban|环境湿度|Humidité ambiante|Humidity|
    Luftfeuchte|Water in paper|Agua en papel|Teor de água corrigido|Tan delta 70|
    tgδ при 70°С|Tan delta bushing|H2 2021|H2 (2019)|H2_norm|
    H2_pct_change|S_H2|W_H2|H2 HI|log(H2)|ln H2|H2^2|sqrt H2|H2 z|Dielectric constant|
    Constante dieléctrica|Acetone|Acetaldehyde|Methanol|Metanol|Метанол|甲醇|Etanol|
    Ethylene glycol|Propileno|Nitrogen pressure|Oxygen inhibitor|Oil level|Nivel de aceite|
    Color code|Colour of silica gel|Ácidos solubles|水溶性酸|Водорастворимые кислоты|
    Общее газосодержание|Breaker|Interface|Interval|Neutral|Neutral current|H2 ppm/d|
    H2 ppm/mo|H2 ppm/a|H2 (ppm/año)|H2 ppm/Tag|H2/day|H2 (mL/d)|Total H2 CH4|R1|
    CO2/CO ratio|H2 L1|H2 level 2|H2 OK|H2 valid|H2 (1-4)|H2 Result Code|Nota Rigidez|
    Fator de correção|Air temp|Air|Cod|Cond|Corr|Coleta|Acidity rank|IFT_S|
    Furan level code|Flash point|Temperatura de inflamación|Температура вспышки|
    Temp ambiente|Test temp|Color visual|Water (% sat)|Moisture %RH|Tangente|FD|Surface|
    Density|H2 in gas|H2 Buchholz|Polymer|H2 std|H2 test no|No. of H2|
    Water test number|Breakdown count|No. of breakdowns"""


def each(texts):
    return [text.strip() for text in texts.split("|")]


def read_as(header, table="oil"):
    match = match_header(header, table)
    return match.column.name if match and match.sure else None


@pytest.mark.parametrize(("table", "column"), HEADERS)
def test_headers_name_their_column(table, column):
    assert [h for h in each(HEADERS[table, column]) if read_as(h, table) != column] == []


def test_scores_limits_rates_and_other_chemicals_are_no_readings():
    readings = (*GASES, *OIL_TESTS, "oil_temperature")
    assert [header for header in each(LOOKALIKES) if read_as(header) in readings] == []


def test_no_reading_survives_a_word_that_makes_it_something_else():
    spoilers = each("score|limit|Grenzwert|puntaje|taxa|seuil|soglia|skor|балл|注意值|评分|ratio")
    chance = random.Random(13)
    for column in (*GASES, *OIL_TESTS):
        names = TABLES["oil"][column].aliases
        for name in chance.sample(names, min(len(names), 8)):
            for word in spoilers:
                assert read_as(f"{name} {word}") is None, (name, word)
                assert read_as(f"{word} {name}") is None, (name, word)


def test_the_lists_name_only_columns_that_exist_and_every_column_has_names():
    columns = {(table.name, name) for table in TABLES.values() for name in table.names}
    known = {name for _, name in columns} | {f"{table}.{name}" for table, name in columns}
    assert set(section("columns")) - known == {"time_of_day"}
    for column in ("transformer", "date", "water", "bdv", "acidity", "ift", "site", "mva", "year"):
        assert len(section("columns")[column]) == len(LANGUAGES), column
    assert all(name.rank < 400 for table, column in columns for name in names_of(table, column))


def test_no_word_means_both_not_measured_and_not_detected():
    cells = Cells.of(list(entries("words", "not_detected")))
    assert set(parse_numbers(cells).states.tolist()) == {State.BELOW}


def test_two_letters_need_a_unit_to_be_believed():
    assert [read_as(header) for header in ("TI", "TI (mN/m)", "IN", "IN mgKOH/g")] == [
        *(None, "ift"),
        *(None, "acidity"),
    ]
    assert [read_as(header, "transformers") for header in ("SN", "Sn (MVA)")] == ["serial", "mva"]


def test_a_limit_in_brackets_only_describes_the_reading():
    headers = each("Moisture (max 20 ppm)|BDV kV (min. 40)|H2 (<100)|H2 (max)|H2 (max 24 h)")
    assert [read_as(header) for header in headers] == ["water", "bdv", "h2", None, None]


def test_an_estimate_from_furan_is_no_furan():
    assert read_as("DP calculated from furan") == "dp"


def test_the_mean_and_the_better_method_come_first():
    best_first = each("BDV avg|BDV IEC 60156|BDV D1816 2 mm|BDV D1816 (1mm)|BDV ASTM D-877|BDV 1")
    ranks = [match_header(header, "oil").rank for header in best_first]
    assert ranks == sorted(set(ranks))


@pytest.mark.parametrize(
    ("text", "method"),
    [
        ("d1816_2", "D1816 2 mm"),
        ('ASTM D-1816 (0.04")', "D1816 1 mm"),
        ("D1816-12", None),
        ("Rigidez NBR IEC 60156", "IEC 60156"),
        ("Dielectric D877", "D877"),
        ("BDV", None),
    ],
)
def test_breakdown_methods(text, method):
    assert breakdown_method(text) == method


@pytest.mark.parametrize(
    ("column", "choice", "texts"),
    [
        (
            "compartment",
            "ltc",
            "Tap changer of transformer|Comutador do transformador|Бак РПН|有载开关",
        ),
        (
            "compartment",
            "main",
            "Transformador con cambiador|Трансформатор с РПН|有载调压变压器|Tangki Utama",
        ),
        ("compartment", "bushing", "HV Bushing R|Ввод 110 кВ|Bucha|高压套管"),
        ("compartment", "other", "Transformador de corriente|Трансформатор тока|电流互感器"),
        ("fluid", "mineral", "Óleo mineral|ГК|Olio minerale|Non-PCB mineral oil"),
        ("fluid", "natural ester", "Aceite vegetal|Minyak nabati|Huile végétale|天然酯"),
        ("status", "retired", "Tidak operasi|Не в работе|Non in servizio|退役"),
        ("status", None, "De-energized|Not energized"),
        ("fault", "T1", "Перегрев ниже 300 °С|Sobrecalentamiento de baja temperatura"),
        ("fault", "T3", "Falla térmica > 700 °C|Thermisch über 700 °C|过热(高于700℃)"),
        ("fault", "D1", "Descarga de baja energía|Разряды малой мощности|Scariche a bassa energia"),
        ("fault", None, "No arcing|Arcing with overheating|中低温过热|Sin falla|T3 + D2"),
    ],
)
def test_labels_name_their_choice(column, choice, texts):
    assert [text for text in each(texts) if choice_named(column, text) != choice] == []


@pytest.mark.parametrize(
    ("stamp", "texts"),
    [
        (
            "2023-05-01T00:00",
            """1 мая 2023 г.|01.05.2023г|1º de maio de 2023|1° maggio 2023|Senin, 1 Mei 2023|
            lun. 1er mai 2023|1-五月-23|2023年5月1日|1.V.2023|mag-23|2023年5月""",
        ),
        (
            "2023-08-17T14:30",
            """17 Agt 2023 14.30|2023/8/17 下午 2:30:00|17 de agosto de 2023 às 14:30|
            17.08.2023 um 14:30|17.08.2023 17:30 MSK""",
        ),
        ("2021-01-01T00:00", "2021|2021.0|2021年|2021 г.|Q1 2021"),
    ],
)
def test_dates(stamp, texts):
    read = parse_dates(Cells.of(each(texts)), partial=True).read("day")
    assert {str(time)[:16] for time in read} == {stamp}


def test_a_year_or_a_short_name_is_a_date_only_where_dates_are_expected():
    assert not are_dates(["2021", "SET-01", "Mar-21"]).any()


def test_bounds_in_words():
    texts = each("менее 0,5|小于0.5|menor a 0,5|kurang dari 0,5|Less than 0.5")
    numbers = parse_numbers(Cells.of(texts))
    assert set(zip(numbers.states, numbers.with_comma, strict=True)) == {(State.BELOW, 0.5)}
