xquery version "3.1";

(: Turns orders into invoices. It holds three mistakes for xlint to find. :)

declare function local:postage($order as element(order)) as xs:decimal {
  if ($order/parcel) then 4.90
  else if ($order/parcel[@fragile = "yes"]) then 8.50
  else 0
};

<invoices>{
  for $order in /orders/order
  where $order/@status = "sent"
  return
    <invoice number="{ $order/number }" postage="{ local:postage($order) }">{
      $order/line[@kind = "goods"][@kind = "service"]
    }</invoice>
}</invoices>
