"""The same few samples, laid out in the ways that laboratories and utilities lay out sheets."""

ONE = [["T1", "2024-03-18", 10, 5], ["T1", "2024-04-19", 20, 6]]
TWO = [["T1", "2024-03-18", 10, 5], ["T2", "2024-04-19", 20, 6]]
FOUR = [["T1", "2024-03-18", 10, 5], ["T1", "2024-04-19", 11, 7]]
FOUR += [["T2", "2024-03-20", 20, 6], ["T2", "2024-04-21", 21, 8]]
ROUNDS = [*FOUR[:2], ["T2", "2024-03-18", 20, 6], ["T2", "2024-04-19", 21, 8]]


def renamed(*names):
    return [[name, *row[1:]] for name, row in zip(names, TWO, strict=True)]


# fmt: off
LAYOUTS = {
    "three header rows": (TWO, """
        No,Transformer,Date,Dissolved gas analysis,,,Oil quality,
        ,,,Hydrogen,Methane,Ethane,Water,Breakdown voltage
        ,,,H2,CH4,C2H6,,
        ,,,ppm,ppm,ppm,mg/kg,kV
        1,T1,2024-03-18,10,5,1,9,60
        2,T2,2024-04-19,20,6,1,9,60
        """),
    "names two rows above the gases": (TWO, """
        Transformer,Date,Results,,,,,
        ,,Combustible,,,,Other,
        ,,H2,CH4,C2H6,C2H4,O2,N2
        T1,2024-03-18,10,5,1,1,900,6000
        T2,2024-04-19,20,6,1,1,900,6000
        """),
    "method row": (TWO, """
        Transformer,Date,H2,CH4,Water
        ,Method,ASTM D3612,ASTM D3612,IEC 60814
        ,Unit,ppm,ppm,ppm
        ,Limit,100,120,30
        T1,2024-03-18,10,5,9
        T2,2024-04-19,20,6,9
        """),
    "column numbers": (TWO, """
        Transformer,Date,H2,CH4,C2H6
        1,2,3,4,5
        T1,2024-03-18,10,5,1
        T2,2024-04-19,20,6,1
        """),
    "column numbers in brackets": (TWO, """
        Transformer,Date,H2,CH4,C2H6
        (1),(2),(3),(4),(5)
        T1,2024-03-18,10,5,1
        T2,2024-04-19,20,6,1
        """),
    "limit rows": (TWO, """
        Transformer,Date,H2,CH4
        IEEE C57.104 Condition 1,,<100,<120
        T1,2024-03-18,10,5
        T2,2024-04-19,20,6
        Std. deviation,,7,1
        90th percentile,,19,6
        Limit IEC 60599,,150,130
        Batas,,100,120
        Note: values in ppm,,,
        Approved by,J. Doe,,
        """),
    "subtotals": (FOUR, """
        Transformer,Date,H2,CH4
        T1,2024-03-18,10,5
        T1,2024-04-19,11,7
        T1 Average,,10.5,6

        T2,2024-03-20,20,6
        T2,2024-04-21,21,8
        T2 Average,,20.5,7
        """),
    "side by side named columns": (FOUR, """
        Transformer,Date,H2,CH4,,Transformer,Date,H2,CH4
        T1,2024-03-18,10,5,,T2,2024-03-20,20,6
        T1,2024-04-19,11,7,,T2,2024-04-21,21,8
        """),
    "side by side titles": (FOUR, """
        Transformer: T1,,,,Transformer: T2,,
        Date,H2,CH4,,Date,H2,CH4
        2024-03-18,10,5,,2024-03-20,20,6
        2024-04-19,11,7,,2024-04-21,21,8
        """),
    "side by side bare no gap": (FOUR, """
        T1,,,T2,,
        Date,H2,CH4,Date,H2,CH4
        2024-03-18,10,5,2024-03-20,20,6
        2024-04-19,11,7,2024-04-21,21,8
        """),
    "units over shared date": (TWO, """
        Date,T1,,T2,
        ,H2,CH4,H2,CH4
        2024-03-18,10,5,,
        2024-04-19,,,20,6
        """),
    "dates over gas groups": (TWO, """
        Transformer,2024-03-18,,2024-04-19,
        ,H2,CH4,H2,CH4
        T1,10,5,,
        T2,,,20,6
        """),
    "repeated date groups": (FOUR, """
        Transformer,Date,H2,CH4,Date,H2,CH4
        T1,2024-03-18,10,5,2024-04-19,11,7
        T2,2024-03-20,20,6,2024-04-21,21,8
        """),
    "numbered date groups": (FOUR, """
        Transformer,Date 1,H2 1,CH4 1,Date 2,H2 2,CH4 2
        T1,2024-03-18,10,5,2024-04-19,11,7
        T2,2024-03-20,20,6,2024-04-21,21,8
        """),
    "legend beside": (TWO, """
        Transformer,Date,H2,CH4,,Gas,Limit
        T1,2024-03-18,10,5,,H2,100
        T2,2024-04-19,20,6,,CH4,120
        ,,,,,C2H2,1
        ,,,,,C2H4,50
        """),
    "limits table above": (TWO, """
        Limits,H2,CH4,C2H6,C2H4,C2H2
        Condition 1,100,120,65,50,1
        Condition 2,700,400,100,100,9

        Transformer,Date,H2,CH4,C2H6,C2H4,C2H2
        T1,2024-03-18,10,5,1,1,0
        T2,2024-04-19,20,6,1,1,0
        """),
    "bare name rows": (FOUR, """
        Date,H2,CH4
        T1,,
        2024-03-18,10,5
        2024-04-19,11,7
        T2,,
        2024-03-20,20,6
        2024-04-21,21,8
        """),
    "site rows": (renamed("North T1", "South T1"), """
        Transformer,Date,H2,CH4
        Substation North,,,
        T1,2024-03-18,10,5
        Substation South,,,
        T1,2024-04-19,20,6
        """),
    "date rows": (TWO, """
        Transformer,H2,CH4
        2024-03-18,,
        T1,10,5
        2024-04-19,,
        T2,20,6
        """),
    "ltc section": (TWO, """
        Transformer,Date,H2,CH4
        Main tank,,,
        T1,2024-03-18,10,5
        T2,2024-04-19,20,6
        Tap changer,,,
        T1,2024-03-19,900,500
        """),
    "ltc block": (ONE, """
        Transformer: T1
        Main tank
        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6

        OLTC
        Date,H2,CH4
        2024-03-19,900,500
        """),
    "wordy block names": (renamed("Kestrel Road", "Harbour"), """
        Kestrel Road
        Date,H2,CH4
        2024-03-18,10,5

        Harbour
        Date,H2,CH4
        2024-04-19,20,6
        """),
    "second block unnamed": (renamed("T1", "Harbour GSU"), """
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5

        Harbour GSU
        Date,H2,CH4
        2024-04-19,20,6
        """),
    "colon in own cell": (ONE, """
        Transformer,:,T1
        Site,:,North

        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6
        """),
    "colon with value": (ONE, """
        Transformer,: T1
        Site,: North

        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6
        """),
    "nameplate row above": (ONE, """
        Transformer,Manufacturer,Serial number,MVA,kV,Year
        T1,Maker A,S-77,40,132,1988

        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6
        """),
    "form without colons": (ONE, """
        Transformer,T1,Manufacturer,Maker A,Site,North
        Serial number,S-77,Voltage,132 kV,Year,1988

        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6
        """),
    "two facts a cell": (ONE, """
        Transformer: T1   Site: North   Serial: S-77
        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6
        """),
    "certificate two results": (ONE[::-1], """
        Transformer:,T1
        Test,Unit,Current,Previous,Limit
        Sample date,,2024-04-19,2024-03-18,
        Hydrogen,ppm,20,10,100
        Methane,ppm,6,5,120
        """),
    "certificate no header": (TWO[:1], """
        Transformer,T1
        Sample date,2024-03-18
        Hydrogen,10
        Methane,5
        Ethane,3
        """),
    "certificate colon": (TWO[:1], """
        Transformer:,T1
        Sample date:,2024-03-18
        Hydrogen:,10,ppm
        Methane:,5,ppm
        Ethane:,3,ppm
        """),
    "certificate two panels": (TWO[:1], """
        Transformer:,T1
        Sample date:,2024-03-18
        Gas,Result,,Gas,Result
        Hydrogen,10,,Methane,5
        Ethane,3,,Ethylene,4
        """),
    "certificates stacked": (TWO, """
        Transformer:,T1
        Sample date:,2024-03-18
        Test,Result,Limit
        Hydrogen,10,100
        Methane,5,120

        Transformer:,T2
        Sample date:,2024-04-19
        Test,Result,Limit
        Hydrogen,20,100
        Methane,6,120
        """),
    "certificate facts below": (TWO[:1], """
        Test,Result,Limit
        Hydrogen,10,100
        Methane,5,120

        Transformer:,T1
        Sample date:,2024-03-18
        """),
    "units across one date": ([TWO[0],["T2","2024-03-18",20,6]], """
        Sample date:,2024-03-18
        Gas,Unit,T1,T2,Limit
        Hydrogen,ppm,10,20,100
        Methane,ppm,5,6,120
        """),
    "across labelled merged names": (FOUR, """
        Transformer,T1,,T2,
        Date,2024-03-18,2024-04-19,2024-03-20,2024-04-21
        Hydrogen,10,11,20,21
        Methane,5,7,6,8
        """),
    "across colon labels": (TWO, """
        Transformer:,T1,T2
        Sample date:,2024-03-18,2024-04-19
        Hydrogen:,10,20
        Methane:,5,6
        """),
    "across date last": (TWO, """
        Transformer,T1,T2
        Hydrogen,10,20
        Methane,5,6
        Sample date,2024-03-18,2024-04-19
        """),
    "across name and formula": (ONE, """
        Transformer: T1
        Gas,Formula,Unit,2024-03-18,2024-04-19
        Hydrogen,H2,ppm,10,20
        Methane,CH4,ppm,5,6
        """),
    "across sections": (ONE, """
        Transformer: T1
        Group,Test,2024-03-18,2024-04-19
        DGA,H2,10,20
        ,CH4,5,6
        Oil,Water,9,9
        ,BDV,60,61
        """),
    "across bare names stacked": (FOUR, """
        T1,2024-03-18,2024-04-19
        H2,10,11
        CH4,5,7

        T2,2024-03-20,2024-04-21
        H2,20,21
        CH4,6,8
        """),
    "across bare title stacked": (FOUR, """
        T1
        Gas,2024-03-18,2024-04-19
        H2,10,11
        CH4,5,7

        T2
        Gas,2024-03-20,2024-04-21
        H2,20,21
        CH4,6,8
        """),
    "across side by side": (FOUR, """
        Transformer: T1,,,,Transformer: T2,,
        Gas,2024-03-18,2024-04-19,,Gas,2024-03-20,2024-04-21
        H2,10,11,,H2,20,21
        CH4,5,7,,CH4,6,8
        """),
    "across one date header stacked names": (ROUNDS, """
        Gas,2024-03-18,2024-04-19
        Transformer: T1,,
        H2,10,11
        CH4,5,7
        Transformer: T2,,
        H2,20,21
        CH4,6,8
        """),
    "across result and status": (ONE, """
        Transformer: T1
        Gas,2024-03-18,,2024-04-19,
        ,Status,Result,Status,Result
        H2,1,10,1,20
        CH4,1,5,1,6
        """),
    "ditto": (FOUR, '''
        Transformer,Date,H2,CH4
        T1,2024-03-18,10,5
        -do-,2024-04-19,11,7
        T2,2024-03-20,20,6
        """",2024-04-21,21,8
        '''),
    "date once": (ROUNDS, """
        Date,Transformer,H2,CH4
        2024-03-18,T1,10,5
        ,T2,20,6
        2024-04-19,T1,11,7
        ,T2,21,8
        """),
    "markdown": (TWO, """
        | Transformer | Date | H2 | CH4 |
        |---|---|---:|---:|
        | T1 | 2024-03-18 | 10 | 5 |
        | T2 | 2024-04-19 | 20 | 6 |
        """),
    "sql": (TWO, """
        Transformer Date       H2   CH4
        ----------- ---------- ---- ----
        T1          2024-03-18 10   5
        T2          2024-04-19 20   6

        (2 rows affected)
        """),
    "blank between header rows": (TWO, """
        Transformer,Date,H2,CH4

        ,,ppb,ppb
        T1,2024-03-18,10000,5000
        T2,2024-04-19,20000,6000
        """),
    "units above": (TWO, """
        x,,ppb,ppb
        Transformer,Date,H2,CH4
        T1,2024-03-18,10000,5000
        T2,2024-04-19,20000,6000
        """),
    "tall repeated header with titles": (TWO, """
        Transformer: T1
        Date,Test,Result
        2024-03-18,H2,10
        2024-03-18,CH4,5
        Transformer: T2
        Date,Test,Result
        2024-04-19,H2,20
        2024-04-19,CH4,6
        """),
    "limits above header": (TWO, """
        Limit,,100,120
        Transformer,Date,H2,CH4
        T1,2024-03-18,10,5
        T2,2024-04-19,20,6
        """),
    "stacked limit under each": (TWO, """
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5
        Limit,100,120
        Transformer: T2
        Date,H2,CH4
        2024-04-19,20,6
        Limit,100,120
        """),
    "a note among the rows is no name": (ONE, """
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5
        Oil pump 2 replaced,,
        2024-04-19,20,6
        """),
    "a running number is no name": (ONE, """
        Transformer: T1
        No,Date,H2,CH4
        1,2024-03-18,10,5
        2,,,
        3,2024-04-19,20,6
        """),
    "a remark on the tap changer is no section": (TWO, """
        Transformer,Date,H2,CH4
        T1,2024-03-18,10,5
        OLTC not sampled,,,
        T2,2024-04-19,20,6
        """),
    "units with no sample are no sites": (TWO, """
        Transformer,Date,H2,CH4
        Alpha,,,
        T1,2024-03-18,10,5
        T7 OLTC,,,
        T2,2024-04-19,20,6
        """),
    "keys shown again": (TWO, """
        Transformer,Date,H2,CH4,Transformer,Date,Water
        T1,2024-03-18,10,5,T1,2024-03-18,9
        T2,2024-04-19,20,6,T2,2024-04-19,9
        """),
    "tanks side by side": (ONE, """
        Transformer: T1
        Main tank,,,OLTC,,
        Date,H2,CH4,Date,H2,CH4
        2024-03-18,10,5,2024-03-18,900,500
        2024-04-19,20,6,2024-04-19,900,500
        """),
    "a tank ends with its transformer": (TWO, """
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5
        OLTC
        2024-03-18,900,500
        Transformer: T2
        2024-04-19,20,6
        """),
    "a tank heads several transformers": (TWO, """
        Main tank
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5
        Transformer: T2
        2024-04-19,20,6
        Tap changers
        Transformer: T1
        2024-03-18,900,500
        Transformer: T2
        2024-04-19,900,500
        """),
    "pages of one unit": (ONE, """
        Acme Oil Laboratory
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5
        Page 1 of 2
        Acme Oil Laboratory
        Date,H2,CH4
        2024-04-19,20,6
        Page 2 of 2
        """),
    "units named like summaries": (renamed("Total", "Max"), """
        Transformer,Date,H2,CH4
        Total,2024-03-18,10,5
        Max,2024-04-19,20,6
        """),
    "a first row with a month name": (TWO, """
        Transformer,Date,H2,CH4,Status,Method
        T1,March 18 2024,10,5,Alarm,ASTM D3612
        T2,April 19 2024,20,6,Normal,ASTM D3612
        """),
    "limits across with a year": (ONE, """
        Transformer: T1
        Gas,Limit 2019,2024-03-18,2024-04-19,Change
        H2,100,10,20,10
        CH4,120,5,6,1
        """),
    "a certificate with conditions": (TWO[:1], """
        Transformer:,T1
        Sample date:,2024-03-18
        Gas,Measured,Condition 1,Condition 2
        Hydrogen,10,100,700
        Methane,5,120,400
        """),
    "a form to the left": (ONE, """
        Transformer:,T1,,Date,H2,CH4
        Site:,North,,2024-03-18,10,5
        Maker:,A,,2024-04-19,20,6
        """),
    "a form to the right": (ONE, """
        Date,H2,CH4,,Transformer:,T1
        2024-03-18,10,5,,Site:,North
        2024-04-19,20,6,,Maker:,A
        """),
    "labels above their values": (ONE, """
        Transformer,Site
        T1,North

        Date,H2,CH4
        2024-03-18,10,5
        2024-04-19,20,6
        """),
    "a form above a table across": (ONE, """
        Transformer,T1,Site,North
        Installed,1999-01-15,Voltage,132
        Gas,2024-03-18,2024-04-19
        H2,10,20
        CH4,5,6
        """),
    "a form of one date above a table across": (TWO[:1], """
        Transformer:,T1,Report date:,2024-05-15
        Gas,2024-03-18
        H2,10
        CH4,5
        """),
    "blocks with forms without colons": (TWO, """
        Transformer,T1,Site,North
        Serial number,S-1,Year,1988
        Date,H2,CH4,C2H6
        2024-03-18,10,5,1

        Transformer,T2,Site,North
        Serial number,S-2,Year,1989
        Date,H2,CH4,C2H6
        2024-04-19,20,6,1
        """),
    "blocks with group rows": (TWO, """
        T1
        ,Gases,,Oil
        Date,H2,CH4,Water
        ,ppm,ppm,ppm
        2024-03-18,10,5,1

        T2
        ,Gases,,Oil
        Date,H2,CH4,Water
        ,ppm,ppm,ppm
        2024-04-19,20,6,1
        """),
    "blocks with a line of nameplate data": (TWO, """
        T1,40 MVA,132 kV,1988
        Date,H2,CH4,Water
        2024-03-18,10,5,1

        T2,20 MVA,66 kV,1999
        Date,H2,CH4,Water
        2024-04-19,20,6,1
        """),
    "ratios under each sample": (TWO, """
        Transformer,Date,H2,CH4
        T1,2024-03-18,10,5
        ,Rate (ppm/day),0.1,0.1
        T2,2024-04-19,20,6
        ,Rate (ppm/day),0.1,0.1
        """),
    "signatures at the foot": (ONE, """
        Диспетчерское наименование: T1
        Дата отбора,H2,CH4
        Граничные концентрации,100,100
        2024-03-18,10,5
        2024-04-19,20,6
        Начальник лаборатории,,подпись
        """),
    "a kind is no name": (TWO[:1], """
        Equipamento:,Transformador,Nº de série:,T1
        Data,H2,CH4
        2024-03-18,10,5
        """),
    "a Chinese certificate": ([["1号主变", *TWO[0][1:]]], """
        设备名称,1号主变,电压等级,110kV,变电站,城东变
        取样日期,2024-03-18,分析日期,2024-03-19,油温,45
        组分,含量(μL/L),注意值
        H2,10,150
        CH4,5,
        """),
    "a tank over some columns": (TWO[:1], """
        ,,,,OLTC
        Transformer,Date,H2,CH4,H2,CH4
        T1,2024-03-18,10,5,900,500
        """),
    "tanks over dates across": (ONE, """
        Transformer: T1
        Gas,Main tank,,OLTC,
        ,2024-03-18,2024-04-19,2024-03-18,2024-04-19
        H2,10,20,900,900
        CH4,5,6,500,500
        """),
    "phases over dates across": (renamed("T1 Phase A", "T1 Phase B"), """
        Transformer: T1
        Gas,Phase A,Phase B
        ,2024-03-18,2024-04-19
        H2,10,20
        CH4,5,6
        """),
    "a certificate of two tanks": (TWO[:1], """
        Transformer:,T1
        Date:,2024-03-18
        Gas,OLTC,Main tank,Limit
        H2,900,10,100
        CH4,500,5,120
        """),
    "a date that stands over last year's results": (TWO[:1], """
        Transformer:,T1
        Date:,2024-03-18
        Gas,Last year,Now
        H2,900,10
        CH4,500,5
        """),
    "months across": ([["T1", "2023-03-01", 10, 5], ["T1", "2024-03-01", 20, 6]], """
        TRANSFORMADOR T1 (30 MVA)
        ENSAYO,NORMA,FECHA DE MUESTREO,,LÍMITE
        ,,mar-23,mar-24,
        Hidrógeno,ASTM D3612,10,20,100
        Metano,ASTM D3612,5,6,120
        """),
    "limits beside": (TWO, """
        Transformer,Date,H2,CH4,,Condition,H2,CH4
        T1,2024-03-18,10,5,,1,100,120
        T2,2024-04-19,20,6,,2,700,400
        ,,,,,3,1800,1000
        """),
}
# fmt: on
