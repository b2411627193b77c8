"""Order lines under the headers of the main ERPs, and in six more languages."""

import pytest

from reading.desk import assert_alike, run

# Order, date, supplier, item, quantity and price.
LINES = [
    "41;2026-01-10;Keld;SEAL;900;3.9",
    "42;2026-06-10;Morva;SEAL;300;4.2",
    "43;2026-12-10;Keld;SEAL;700;4",
    "43;2026-12-10;Keld;PIN;5000;0.5",
]
HEADERS = {
    "SAP": "Purchasing Document;Document Date;Vendor/supplying plant;Material;Order Quantity;Net Price",
    "SAP's fields": "EBELN;BEDAT;LIFNR;MATNR;MENGE;NETPR",
    "Odoo": "Order Reference;Confirmation Date;Vendor;Order Lines/Product;Order Lines/Quantity;"
    "Order Lines/Unit Price",
    "Odoo's fields": "order_id;date_order;partner_id;product_id;product_qty;price_unit",
    "ERPNext": "ID;Date;Supplier;Item Code (Items);Quantity (Items);Rate (Items)",
    "Business Central": "Document No.;Order Date;Buy-from Vendor No.;No.;Quantity;"
    "Direct Unit Cost Excl. VAT",
    "NetSuite": "Document Number;Date;Vendor;Item;Quantity;Item Rate",
    "QuickBooks": "Num;Date;Source Name;Item;Qty;Cost Price",
    "QuickBooks Online": "Num;Transaction date;Vendor;Product/Service;Quantity;Rate",
    "German": "Bestellnummer;Bestelldatum;Lieferant;Artikelnummer;Bestellmenge;Einzelpreis",
    "French": "N° de commande;Date de commande;Fournisseur;Référence article;Quantité;Prix unitaire HT",
    "Spanish": "Nº pedido;Fecha de pedido;Proveedor;Código de artículo;Cantidad;Precio unitario",
    "Italian": "Numero ordine;Data ordine;Fornitore;Codice articolo;Quantità;Prezzo unitario",
    "Portuguese": "Pedido;Data do pedido;Fornecedor;Código do produto;Quantidade;Preço unitário",
    "Dutch": "Ordernummer;Besteldatum;Leverancier;Artikelcode;Aantal;Inkoopprijs",
}


@pytest.mark.parametrize("system", HEADERS)
def test_an_export_needs_no_mapping(system):
    plain = run({"orders": "\n".join(["order;date;supplier;item;quantity;unit_price", *LINES])})
    assert plain.decisions["SEAL"]["demand"] == 1900
    assert_alike(run({"export": "\n".join([HEADERS[system], *LINES])}), plain)
