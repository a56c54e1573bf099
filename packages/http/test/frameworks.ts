// The recipes of docs/http.md, each as a real server on loopback.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fastifyHandler, fetchHandler, nodeHandler } from '@filterspec/http';
import { getRequestListener } from '@hono/node-server';
import { Controller, Get, Module, Post, Req, Res } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express5 from 'express';
import express4 from 'express-4';
import Fastify from 'fastify';
import { Hono } from 'hono';

async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

export function onExpress(express, list, ...parsers) {
  const handler = nodeHandler((input, request) => list(input, request.res.locals.user));
  const app = express().set('env', 'test');
  app.use(...parsers, (request, response, next) => {
    response.locals.user = request.get('x-user');
    next();
  });
  return listen(
    app.use('/api', express.Router().get('/notes', handler).post('/notes/query', handler)),
  );
}

export async function onFastify(list, { parsed = false } = {}) {
  const handler = fastifyHandler((input, request) => list(input, request.headers['x-user']));
  const app = Fastify({ forceCloseConnections: true }).register(async (routes) => {
    if (!parsed) {
      routes.addContentTypeParser('application/json', (_request, stream, done) =>
        done(null, stream),
      );
    }
    routes.get('/api/notes', handler);
    routes.post('/api/notes/query', handler);
  });
  return { url: await app.listen({ host: '127.0.0.1', port: 0 }), close: () => app.close() };
}

async function onNest(list) {
  @Controller('api/notes')
  class NotesController {
    private readonly handle = nodeHandler((input, request) =>
      list(input, request.headers['x-user']),
    );

    @Get()
    list(@Req() request, @Res() response) {
      return this.handle(request, response);
    }

    @Get('direct')
    direct(@Req() request) {
      return list(request.query, 'ann');
    }

    @Post('query')
    query(@Req() request, @Res() response) {
      return this.handle(request, response);
    }
  }

  @Module({ controllers: [NotesController] })
  class AppModule {}

  const app = await NestFactory.create(AppModule, {
    rawBody: true,
    logger: false,
    forceCloseConnections: true,
  });
  app.useBodyParser('json', { limit: '1mb' });
  await app.listen(0, '127.0.0.1');
  return { url: await app.getUrl(), close: () => app.close() };
}

function onHono(list) {
  const handler = fetchHandler((input, _request, c) => list(input, c.req.header('x-user')));
  const app = new Hono()
    .get('/api/notes', (c) => handler(c.req.raw, c))
    .post('/api/notes/query', (c) => handler(c.req.raw, c))
    .onError((_error, c) => c.text('Failed', 500));
  return listen(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
}

function onNode(list) {
  const handler = nodeHandler((input, request) => list(input, request.headers['x-user']));
  return listen((request, response) =>
    handler(request, response).catch(() => response.writeHead(500).end()),
  );
}

export const FRAMEWORKS = {
  'Express 4': (list) => onExpress(express4, list),
  'Express 5': (list) => onExpress(express5, list),
  Fastify: onFastify,
  NestJS: onNest,
  Hono: onHono,
  'node:http': onNode,
};
