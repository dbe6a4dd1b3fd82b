export const download = (body: BodyInit, type: string, disposition: string): Response =>
  new Response(body, { headers: { "content-type": type, "content-disposition": disposition } });

export const csvDownload = (rows: ReadableStream<Uint8Array>, name: string): Response =>
  download(rows, "text/csv; charset=utf-8", `attachment; filename="${name}.csv"`);
