# Prints the items of the marker database `path`, as KLayout reads it.
import json
import pya

database = pya.ReportDatabase("")
database.load(path)
waived = database.tag_id("waived")
items = []
for item in database.each_item():
    values = list(item.each_value())
    boxes = [value.box() for value in values if value.is_box()]
    items.append({
        "cell": database.cell_by_id(item.cell_id()).name(),
        "category": database.category_by_id(item.category_id()).path(),
        "where": [[round(1000 * side, 4) for side in (box.left, box.bottom, box.right, box.top)] for box in boxes],
        "text": [value.string() for value in values if value.is_string()][0],
        "isWaived": item.has_tag(waived),
    })
print(json.dumps(items))
