"""Made-up elevation tiles in GSI's GML."""

CELLS = [f"地表面,{z}.25" for z in range(6)]


def tile(cells=CELLS, start="0 0", system="jgd2011", west=139.0, high="2 1", date="2020-01-01"):
    listed = "\n".join(cells)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Dataset xmlns:gml="http://www.opengis.net/gml/3.2" gml:id="Dataset1"><DEM gml:id="DEM001">
<devDate><gml:timePosition>{date}</gml:timePosition></devDate><type>5mメッシュ（標高）</type>
<coverage><gml:boundedBy><gml:Envelope srsName="fguuid:{system}.bl">
<gml:lowerCorner>36.0 {west}</gml:lowerCorner><gml:upperCorner>36.2 {west + 0.6}</gml:upperCorner>
</gml:Envelope></gml:boundedBy>
<gml:GridEnvelope><gml:low>0 0</gml:low><gml:high>{high}</gml:high></gml:GridEnvelope>
<gml:tupleList>
{listed}
</gml:tupleList>
<gml:sequenceRule order="+x-y">Linear</gml:sequenceRule><gml:startPoint>{start}</gml:startPoint>
</coverage></DEM></Dataset>"""


def cells(raster):
    return raster.read(0, 0, raster.width, raster.height)
